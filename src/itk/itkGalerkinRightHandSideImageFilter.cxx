#include "itkGalerkinRightHandSideImageFilter.h"

#include "core/Finite.h"
#include "itk/Plan.h"
#include "method/InnerProduct.h"

namespace itk::pat
{
void
ComputeRightHandSide(PlanPointer &               plan,
                     const Scene &               scene,
                     const ShiftInvariantBasis * basis,
                     bool                        completeTail,
                     const Grid &                part,
                     const Frame &               frame,
                     const Host &                host)
{
  const Workers workers = WorkersOf(host);
  RequireFiniteTraces(frame.traces, scene.traces, scene.time.count, workers);
  const auto make = [&] {
    return WaveOperator(InnerProductRecording(AcquisitionOf(scene), completeTail),
                        BasisOf(basis, scene.grid.dimension),
                        scene.grid,
                        scene.refinement);
  };
  Planned(plan, KeyOf(scene, Stamp(basis), completeTail), make).Backproject(frame.traces, part, frame.image, workers);
}
} // namespace itk::pat
