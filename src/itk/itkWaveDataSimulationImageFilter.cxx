#include "itkWaveDataSimulationImageFilter.h"

#include "core/Finite.h"
#include "itk/PlannedModel.h"

namespace itk::pat
{
void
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
  PlannedModel(plan, scene, basis, coefficients, workers).Apply(image, traces, workers);
}
} // namespace itk::pat
