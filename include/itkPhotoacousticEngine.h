#ifndef itkPhotoacousticEngine_h
#define itkPhotoacousticEngine_h

#include "itkAcousticMedium.h"
#include "itkDetectorGeometry.h"
#include "itkPhotoacousticInputError.h"
#include "itkPhotoacousticScan.h"
#include "itkPhotoacousticSettings.h"
#include "itkProcessObject.h"
#include "itkRegularization.h"
#include "itkShiftInvariantBasis.h"
#include "itkTransducerModel.h"

#include <memory>
#include <string>

/** What the filter templates share with their compiled halves. Private, as is all of itk::pat.
 *
 * A template only turns its images into floats and grids. The work is a function that its .hxx file declares, and that
 * src/itk/itkName.cxx compiles once. */
namespace itk::pat
{
/** Everything that ties an image to wave data, as a filter has it. */
struct Scene
{
  const DetectorGeometry *      geometry = nullptr;
  PhotoacousticEnums::WaveModel wave = PhotoacousticEnums::WaveModel::Automatic;
  SampleTimes                   time{};
  std::size_t                   traces = 0;
  Grid                          grid{};
  const TransducerModel *       transducer = nullptr;
  unsigned                      refinement = 0;
  const AcousticMedium *        medium = nullptr;
  double                        fNumber = 0.0;
  bool                          bodyIsSought = false; /**< A tissue speed then needs no body yet. */
  PhotoacousticEnums::Projector projector = PhotoacousticEnums::Projector::Automatic;
};

/** What is set on a filter, with the scan's values for what is not, and with the scan's delay. The scan may be null. */
Photoacoustic_EXPORT Scene
Completed(Scene own, const PhotoacousticScan * scan);

/** The same for a simulator's sampling, of which a rate or a number that is not set is 0. The delay is not added. */
Photoacoustic_EXPORT SampleTimes
SamplingOf(const PhotoacousticScan * scan, double rate, std::optional<double> start, std::size_t samples);

/** A filter's own geometry, else its scan's; null if neither has one. */
template <typename TFilter>
const DetectorGeometry *
GeometryOf(const TFilter & filter)
{
  return Completed({ filter.GetGeometry() }, filter.GetScan()).geometry;
}

/** What every reconstruction filter is set to. */
struct Problem
{
  Scene                  scene;
  const Regularization * regularization = nullptr;
  bool                   maskOutside = true;
  bool envelope = false; /**< The method then makes the two parts of analytic images, which have any sign. */
};

/** The filter that lends its threads and its abort flag to some work, and the span of its progress that this fills. */
struct Host
{
  ProcessObject * filter = nullptr;
  double          from = 0.0;
  double          to = 1.0;
};

/** What a filter keeps between updates, so that a further frame is not planned again. */
struct Plan;
using PlanPointer = std::shared_ptr<Plan>;

[[noreturn]] Photoacoustic_EXPORT void
ThrowInputError(const std::string & message);

/** Throws ProcessAborted if the host's filter is to stop. */
Photoacoustic_EXPORT void
ReportProgress(const Host & host, double fraction);

/** The scene's own grid is not read. */
Photoacoustic_EXPORT Grid
DefaultGridOf(const Scene & scene, const GridRequest & request);

/** Refuses a scene whose parts do not fit together, or whose grid cannot be heard. */
Photoacoustic_EXPORT void
VerifyScene(const Scene & scene);

/** Refuses an empty grid, and one of which not even `bytesPerPoint` fit in memory. */
Photoacoustic_EXPORT void
VerifyGrid(const Grid & grid, double bytesPerPoint);

/** Each refuses a parameter outside its range. */
Photoacoustic_EXPORT void
VerifyRefinement(unsigned refinement);
Photoacoustic_EXPORT void
VerifyTolerance(double tolerance);
} // namespace itk::pat

#endif
