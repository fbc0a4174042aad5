#include "core/Finite.h"
#include "core/Memory.h"
#include "core/Refuse.h"
#include "itk/Plan.h"
#include "method/Focus.h"
#include "method/ForwardModel.h"
#include "method/InnerProduct.h"
#include "prepare/Preparation.h"
#include "surface/Enclosure.h"

namespace itk::pat
{
namespace
{
void
RequireOneTraceEach(const DetectorGeometry * geometry, std::size_t traces)
{
  if (geometry != nullptr && geometry->GetNumberOfDetectors() != traces)
  {
    Refuse("The geometry has ",
           geometry->GetNumberOfDetectors(),
           " detectors, but the wave data have ",
           traces,
           " traces. Time must run along the image's axis 0, and the detectors along axis 1.");
  }
}

ForwardModel &
PlannedModel(PlanPointer & plan, const Scene & scene, const Workers & workers)
{
  return Planned(plan, KeyOf(scene), [&] {
    const Basis generator = BasisOf(scene.basis, scene.grid.dimension);
    const bool  inBasis = scene.basis != nullptr || scene.coefficients;
    return ForwardModel(AcquisitionOf(scene),

                        inBasis ? &generator : nullptr,
                        scene.coefficients ? GridValues::Coefficients : GridValues::Samples,
                        scene.grid,
                        scene.refinement,
                        workers);
  });
}
} // namespace

void
VerifyGrid(const Grid & grid, double bytesPerPoint)
{
  if (PointCount(grid) == 0.0)
  {
    Refuse("The output grid has no points. Set its size, or give a reference image.");
  }
  RequireMemory(bytesPerPoint * PointCount(grid),
                Text("A grid of ", SizeText(grid), " points"),
                "Use a smaller size or a larger spacing.");
}

void
VerifyScene(const Scene & scene)
{
  if (scene.geometry->GetDimension() != scene.grid.dimension)
  {
    Refuse("The geometry is ", scene.geometry->GetDimension(), "D, but the image is ", scene.grid.dimension, "D.");
  }
  const Acquisition acquisition = AcquisitionOf(scene);
  RequireOneTraceEach(scene.geometry, scene.traces);
  RequireRectangular(scene.grid);
  if (scene.refinement > 16)
  {
    Refuse("The table refinement must be at most 16, but is ", scene.refinement, ".");
  }
  RequireAudible(acquisition, scene.grid);
  if (const auto enclosure = acquisition.surface.Enclosure();
      scene.maskOutside && enclosure && DistanceRange(scene.grid, enclosure->center).low > enclosure->radius)
  {
    Refuse("The whole grid lies outside the detectors, which surround a radius of ",
           enclosure->radius,
           " mm. Check the grid's center, or turn the mask off.");
  }
}

void
ComputeRightHandSide(PlanPointer &   plan,
                     const Scene &   scene,
                     const float *   traces,
                     const Grid &    part,
                     float *         image,
                     ProcessObject * filter)
{
  const Workers workers = WorkersOf(filter);
  RequireFiniteTraces(traces, scene.traces, scene.time.count, workers);
  const WaveOperator & waves = Planned(plan, KeyOf(scene), [&] {
    return WaveOperator(InnerProductRecording(AcquisitionOf(scene), scene.completeTail),
                        BasisOf(scene.basis, scene.grid.dimension),
                        scene.grid,
                        scene.refinement);
  });
  waves.Backproject(traces, part, image, workers);
}

void
ComputeBackProjection(PlanPointer &   plan,
                      const Scene &   scene,
                      const float *   traces,
                      const Grid &    part,
                      float *         image,
                      ProcessObject * filter)
{
  const Workers workers = WorkersOf(filter);
  RequireFiniteTraces(traces, scene.traces, scene.time.count, workers);
  const WaveOperator & waves = Planned(plan, KeyOf(scene), [&] {
    return PlanBackProjection(AcquisitionOf(scene), scene.grid, scene.completeTail, scene.antialias, scene.refinement);
  });
  waves.Backproject(traces, part, image, workers);
  if (scene.maskOutside)
  {
    MaskOutsideDetectors(scene.geometry, part, image);
  }
}

void
ComputeWaves(PlanPointer & plan, const Scene & scene, const float * image, float * traces, ProcessObject * filter)
{
  const Workers workers = WorkersOf(filter);
  RequireFiniteImage(image, scene.grid.size, workers);
  PlannedModel(plan, scene, workers).Apply(image, traces, workers);
}

void
ComputeAdjoint(PlanPointer & plan, const Scene & scene, const float * traces, float * image, ProcessObject * filter)
{
  const Workers workers = WorkersOf(filter);
  RequireFiniteTraces(traces, scene.traces, scene.time.count, workers);
  PlannedModel(plan, scene, workers).ApplyTransposed(traces, image, workers);
}

FocusCurve
ComputeFocus(const Scene &   scene,
             double          slowest,
             double          fastest,
             const float *   traces,
             float *         image,
             ProcessObject * filter)
{
  if (!(slowest > 0.0 && slowest < fastest))
  {
    Refuse("The range of sound speeds must rise from above 0, but runs from ", slowest, " to ", fastest, " m/s.");
  }
  const Workers workers = WorkersOf(filter);
  RequireFiniteTraces(traces, scene.traces, scene.time.count, workers);
  Acquisition acquisition = AcquisitionOf(scene);
  FocusCurve  curve = FindFocus(acquisition, traces, scene.grid, { slowest, fastest }, workers);
  acquisition.soundSpeed = curve.best;
  PlanBackProjection(acquisition, scene.grid, true, true, scene.refinement)
    .Backproject(traces, scene.grid, image, workers.Silent());
  MaskOutside(acquisition.surface, scene.grid, image);
  return curve;
}

void
MaskOutsideDetectors(const DetectorGeometry * geometry, const Grid & grid, float * image)
{
  MaskOutside(geometry->GetInternalSurface(), grid, image);
}

std::size_t
CountKeptDetectors(const DetectorGeometry * geometry, std::size_t traces, const std::vector<std::size_t> & skipped)
{
  RequireOneTraceEach(geometry, traces);
  return KeptDetectors(traces, skipped).size();
}

ChannelReport
ComputePreparation(const PreparationSettings & settings,
                   const float *               raw,
                   std::size_t                 traces,
                   const SampleTimes &         time,
                   float *                     prepared,
                   ProcessObject *             filter)
{
  return PrepareTraces(settings, raw, traces, time, prepared, WorkersOf(filter));
}
} // namespace itk::pat
