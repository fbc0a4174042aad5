#include "itkGalerkinReconstructionImageFilter.h"

#include "itk/Plan.h"
#include "itkKaiserBesselBasis.h"
#include "method/Galerkin.h"

namespace itk::pat
{
ShiftInvariantBasis::ConstPointer
GalerkinBasis(const ShiftInvariantBasis * given, const Grid & grid, Solver solver)
{
  if (given != nullptr)
  {
    return given;
  }
  const KaiserBesselBasis::Pointer wide = KaiserBesselBasis::NewWide(grid.dimension);
  const bool fits = solver != Solver::Cholesky || Galerkin::SolvesDirectly(BasisOf(wide, grid.dimension), grid);
  return (fits ? wide : KaiserBesselBasis::NewDefault(grid.dimension)).GetPointer();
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
    const Basis basis = BasisOf(GalerkinBasis(choices.basis, scene.grid, choices.solver), scene.grid.dimension);
    return Galerkin(AcquisitionOf(scene), basis, scene.grid, settings, workers.Part(0.0, 0.0));
  };
  Planned(plan, KeyOf(problem, Stamp(choices.basis), choices.completeTail, choices.solver, choices.points), make)
    .Apply(batch, workers);
}
} // namespace itk::pat
