#include "itkCalibrationImageFilter.h"

#include "acquisition/TraceFacts.h"
#include "calibrate/Calibration.h"
#include "core/Finite.h"
#include "core/Refuse.h"
#include "itk/Views.h"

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

void
VerifyCalibration(const Scene & scene, const CalibrationRequest & request)
{
  if (!request.Any())
  {
    Refuse("The calibration has nothing to find. Turn on at least one, such as FindSoundSpeed.");
  }
  RequireFindable(AcquisitionOf(scene), scene.grid, request);
}

CalibrationOutcome
ComputeCalibration(const Scene &              scene,
                   const PhotoacousticScan *  given,
                   const CalibrationRequest & request,
                   const Frame &              frame,
                   const Host &               host)
{
  const Workers workers = WorkersOf(host);
  RequireFiniteTraces(frame.traces, scene.traces, scene.time.count, workers);
  const Calibration found = Calibrate(AcquisitionOf(scene), frame.traces, scene.grid, request, workers);
  DrawSpeeds(found.acquisition, scene.grid, frame.image);

  CalibrationOutcome outcome{ found.report, DetectorGeometry::New(), AcousticMedium::New(), PhotoacousticScan::New() };
  outcome.correct = [guess = found.guess, moved = request.radius || request.shape](DetectorGeometry & geometry) {
    if (moved)
    {
      geometry.SetInternalSurface(guess.Displaced(geometry.GetInternalSurface()));
    }
    geometry.SetSoundSpeed(guess[Unknown::SoundSpeed]);
  };
  outcome.geometry->Graft(scene.geometry);
  outcome.correct(*outcome.geometry);
  outcome.medium->Graft(scene.medium);
  outcome.medium->SetInternalMedium(found.acquisition.medium);

  PhotoacousticScan & scan = *outcome.scan;
  scan.Graft(given);
  scan.SetGeometry(outcome.geometry);
  scan.SetWaveModel(scene.wave);
  scan.SetTransducer(scene.transducer);
  scan.SetMedium(outcome.medium);
  scan.SetDelay(scan.GetDelay() + (found.report.startTime - scene.time.start));
  scan.SetPhase(scan.GetPhase() + found.report.phase);
  return outcome;
}

double
ComputeMedianPath(const Scene & scene, const float * traces)
{
  RequireOneTraceEach(scene.geometry, scene.traces);
  RequireFiniteTraces(traces, scene.traces, scene.time.count, {});
  Scene inWater = scene;
  inWater.medium = nullptr;
  return MedianPath(AcquisitionOf(inWater), traces);
}
} // namespace itk::pat
