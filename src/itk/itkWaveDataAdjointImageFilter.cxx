#include "itkWaveDataAdjointImageFilter.h"

#include "core/Finite.h"
#include "itk/PlannedModel.h"

namespace itk::pat
{
void
ComputeAdjoint(PlanPointer &               plan,
               const Scene &               scene,
               const ShiftInvariantBasis * basis,
               bool                        coefficients,
               const Frame &               frame,
               const Host &                host)
{
  const Workers workers = WorkersOf(host);
  RequireFiniteTraces(frame.traces, scene.traces, scene.time.count, workers);
  PlannedModel(plan, scene, basis, coefficients, workers).ApplyTransposed(frame.traces, frame.image, workers);
}
} // namespace itk::pat
