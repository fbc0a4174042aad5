#include "itkWaveDataSimulationImageFilter.h"

#include "core/Finite.h"
#include "itk/PlannedModel.h"

namespace itk::pat
{
ProjectorKind
ComputeWaves(PlanPointer &               plan,
             const Scene &               scene,
             const ShiftInvariantBasis * basis,
             bool                        coefficients,
             const float *               image,
             float *                     traces,
             const Host &                host)
{
  const Workers workers = WorkersOf(host);
  RequireFiniteImage(image, scene.grid.size, workers);
  ForwardModel & model = PlannedModel(plan, scene, basis, coefficients, workers);
  model.Apply(image, traces, workers);
  return model.UsedProjector();
}
} // namespace itk::pat
