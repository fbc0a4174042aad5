#include "itkSoundSpeedFocusImageFilter.h"

#include "core/Finite.h"
#include "core/Refuse.h"
#include "itk/Plan.h"
#include "method/BackProjection.h"
#include "method/Focus.h"

namespace itk::pat
{
void
VerifySpeedRange(double slowest, double fastest)
{
  if (!(slowest > 0.0 && slowest < fastest))
  {
    Refuse("The range of sound speeds must rise from above 0, but runs from ", slowest, " to ", fastest, " m/s.");
  }
}

FocusCurve
ComputeFocus(PlanPointer & plan,
             const Scene & scene,
             double        slowest,
             double        fastest,
             const Frame & frame,
             const Host &  host)
{
  const Workers workers = WorkersOf(host);
  RequireFiniteTraces(frame.traces, scene.traces, scene.time.count, workers);
  Acquisition acquisition = AcquisitionOf(scene);
  FocusCurve  curve = FindFocus(acquisition, frame.traces, scene.grid, { slowest, fastest }, workers);

  acquisition.soundSpeed = curve.best;
  const auto make = [&] {
    BackProjection::Settings settings;
    settings.refinement = scene.refinement;
    return BackProjection(acquisition, scene.grid, settings, workers);
  };
  Planned(plan, KeyOf(scene, curve.best), make).Apply({ { frame } }, scene.grid, workers.Silent());
  return curve;
}
} // namespace itk::pat
