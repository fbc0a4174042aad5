#include "itkSoundSpeedFocusImageFilter.h"

#include "calibrate/Calibration.h"
#include "core/Finite.h"
#include "itk/Plan.h"
#include "method/BackProjection.h"

namespace itk::pat
{
CalibrationReport
ComputeFocus(PlanPointer & plan,
             const Scene & scene,
             double        slowest,
             double        fastest,
             const Frame & frame,
             const Host &  host)
{
  const Workers workers = WorkersOf(host);
  RequireFiniteTraces(frame.traces, scene.traces, scene.time.count, workers);
  CalibrationRequest request;
  request.soundSpeed = true;
  request.slowest = slowest;
  request.fastest = fastest;
  const Calibration found = Calibrate(AcquisitionOf(scene), frame.traces, scene.grid, request, workers);

  const auto make = [&] {
    BackProjection::Settings settings;
    settings.refinement = scene.refinement;
    return BackProjection(found.acquisition, scene.grid, settings, workers);
  };
  Planned(plan, KeyOf(scene, found.report.soundSpeed), make).Apply({ { frame } }, scene.grid, workers.Silent());
  return found.report;
}
} // namespace itk::pat
