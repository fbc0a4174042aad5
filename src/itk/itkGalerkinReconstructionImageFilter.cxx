#include "itkGalerkinReconstructionImageFilter.h"

#include "itk/Plan.h"
#include "itkKaiserBesselBasis.h"
#include "method/Galerkin.h"

namespace itk::pat
{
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
    const KaiserBesselBasis::Pointer wide = KaiserBesselBasis::NewWide(scene.grid.dimension);
    const Basis basis = BasisOf(choices.basis != nullptr ? choices.basis : wide.GetPointer(), scene.grid.dimension);
    return Galerkin(AcquisitionOf(scene), basis, scene.grid, settings, workers.Part(0.0, 0.0));
  };
  Planned(plan, KeyOf(problem, Stamp(choices.basis), choices.completeTail, choices.solver, choices.points), make)
    .Apply(batch, workers);
}
} // namespace itk::pat
