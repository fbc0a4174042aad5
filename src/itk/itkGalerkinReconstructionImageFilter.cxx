#include "itkGalerkinReconstructionImageFilter.h"

#include "itk/Plan.h"

#include "itk/GalerkinBasis.h"
#include "method/Galerkin.h"

namespace itk::pat
{
KaiserBesselBasis::Pointer
DefaultGalerkinBasis(const Grid & grid, Solver solver)
{
  KaiserBesselBasis::Pointer wide = KaiserBesselBasis::NewWide(grid.dimension);
  const bool fits = solver != Solver::Cholesky || Galerkin::SolvesDirectly(BasisOf(wide, grid.dimension), grid);
  return fits ? wide : KaiserBesselBasis::NewDefault(grid.dimension);
}

void
ComputeGalerkin(PlanPointer &           plan,
                const Problem &         problem,
                const GalerkinChoices & choices,
                const Batch &           batch,
                const Host &            host)
{
  const Workers workers = WorkersOf(host);
  const Scene & scene = problem.scene;
  const auto    make = [&] {
    const Galerkin::Settings settings{ SettingsOf(problem), choices.completeTail, choices.solver, choices.points };
    const KaiserBesselBasis::Pointer own = DefaultGalerkinBasis(scene.grid, choices.solver);
    const Basis basis = BasisOf(choices.basis != nullptr ? choices.basis : own.GetPointer(), scene.grid.dimension);
    return Galerkin(AcquisitionOf(scene), basis, scene.grid, settings, workers.Part(0.0, 0.0));
  };
  Planned(plan, KeyOf(problem, Stamp(choices.basis), choices.completeTail, choices.solver, choices.points), make)
    .Apply(batch, workers);
}
} // namespace itk::pat
