#include "itkIterativeReconstructionImageFilter.h"

#include "itk/Plan.h"
#include "method/Iterative.h"

namespace itk::pat
{
void
ComputeIterative(PlanPointer &               plan,
                 const Problem &             problem,
                 const ShiftInvariantBasis * basis,
                 const Batch &               batch,
                 const Host &                host)
{
  const Workers workers = WorkersOf(host);
  const Scene & scene = problem.scene;
  const auto    make = [&] {
    return Iterative(AcquisitionOf(scene),
                     BasisOf(basis, scene.grid.dimension),
                     BasisOf(nullptr, scene.grid.dimension),
                     scene.grid,
                     SettingsOf(problem),
                     workers.Silent());
  };
  Planned(plan, KeyOf(problem, Stamp(basis)), make).Apply(batch, problem.envelope, workers);
}
} // namespace itk::pat
