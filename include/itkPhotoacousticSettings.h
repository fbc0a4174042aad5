#ifndef itkPhotoacousticSettings_h
#define itkPhotoacousticSettings_h

#include "itkCalibrationEstimate.h"
#include "itkPhotoacousticEnums.h"
#include "itkPhotoacousticGrid.h"

#include <algorithm>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

/** Plain values that pass between the filter templates and the compiled numerics. Private, as is all of itk::pat. */
namespace itk::pat
{
/** The relative residuals at which the solvers stop by default. Each is below the error of what it solves. */
constexpr double GramTolerance = 1e-6;
constexpr double RegularizerTolerance = 1e-4;
constexpr double IterativeTolerance = 3e-4;

/** Finer radial tables than this gain nothing in single precision. */
constexpr unsigned MostRefinement = 16;

struct StopRule
{
  double   tolerance = 0.0;
  unsigned iterations = 0; /**< 0 leaves the limit to the method. */

  [[nodiscard]] StopRule
  WithDefaultLimit(unsigned limit) const
  {
    return { tolerance, iterations > 0 ? iterations : limit };
  }
};

struct SolveReport
{
  PhotoacousticEnums::StopReason reason = PhotoacousticEnums::StopReason::NotRun;
  unsigned                       iterations = 0;
  double residual = std::numeric_limits<double>::quiet_NaN(); /**< Relative; NaN if it was not measured. */
};

/** The sum over pixels of variation |grad u| + (smoothness / 2) |grad u|^2 + hessian |Hess u|, by differences per
 * smallest spacing. */
struct Penalty
{
  double variation = 0.0;
  double smoothness = 0.0;
  double hessian = 0.0;

  [[nodiscard]] Penalty
  Times(double factor) const
  {
    return { factor * variation, factor * smoothness, factor * hessian };
  }
};

/** What a user has fixed of a grid. */
struct GridRequest
{
  std::optional<Extent> size{};
  std::optional<Vec3>   spacing{};
  std::optional<Vec3>   center{};
  std::size_t           mostPoints = 0; /**< Along an axis, if size and spacing are open; 0 for the default. */
};

/** How one image came about. */
struct ImageReport
{
  SolveReport solve{}; /**< Of the last solver that worked on it. */
  Penalty     penalty{};
  double      damping = 0.0; /**< Of the Wiener filter that undid a transducer; 0 for none. */

  PhotoacousticEnums::Projector projector = PhotoacousticEnums::Projector::Automatic;
};

/** A sinogram [detector][time], and where its image goes. */
struct Frame
{
  const float * traces;
  float *       image;
};

/** Some frames of one scan that are to be reconstructed, and who is told about it. */
struct Batch
{
  std::vector<Frame> frames;
  StopRule           rule{};
  /** Called after each step of a solver. */
  std::function<void(const SolveReport &)> onStep = [](const SolveReport &) {};
  /** Called for the frames in order, when each one's image is whole. */
  std::function<void(std::size_t frame, const ImageReport &)> onImage = [](std::size_t, const ImageReport &) {};
  /** Of the Wiener filter that undoes a transducer. Without one, each frame's noise decides. */
  std::optional<double> damping{};
};

struct PreparationSettings
{
  PhotoacousticEnums::Baseline  baseline = PhotoacousticEnums::Baseline::Automatic;
  PhotoacousticEnums::WaveModel wave = PhotoacousticEnums::WaveModel::Automatic;
  double                        lowFrequency = 0.0;
  double                        highFrequency = 0.0;
  double                        muteBefore = std::numeric_limits<double>::lowest();
  bool                          invert = false;
  std::vector<std::size_t>      skipped{};
  double                        phase = 0.0; /**< In degrees. */

  bool
  operator==(const PreparationSettings & other) const
  {
    return baseline == other.baseline && wave == other.wave && lowFrequency == other.lowFrequency &&
           highFrequency == other.highFrequency && muteBefore == other.muteBefore && invert == other.invert &&
           skipped == other.skipped && phase == other.phase;
  }
};

/** See ImageSimilarityCalculator. */
struct Similarity
{
  double relativeL2 = 0.0;
  double psnr = 0.0;
  double ssim = 0.0;
  double correlation = 0.0;
  bool   gridsAgree = true;
};

/** The agreement along a sound speed, or along any other number that was sought. */
struct FocusCurve
{
  std::vector<double> speeds{}; /**< Ascending. */
  std::vector<double> sharpness{};
};

/** See CalibrationImageFilter. */
struct CalibrationRequest
{
  bool   soundSpeed = false;
  bool   startTime = false;
  bool   radius = false;
  bool   shape = false;
  bool   phase = false;
  bool   body = false;
  bool   tissueSpeed = false;
  bool   speedMap = false;
  double slowest = 1350.0; /**< Heavy water in the cold, and beyond the fastest soft tissue. */
  double fastest = 1700.0;

  [[nodiscard]] bool
  Any() const
  {
    return soundSpeed || startTime || radius || shape || phase || body || tissueSpeed || speedMap;
  }
};

struct CalibrationReport
{
  std::vector<CalibrationEstimate> estimates{};
  FocusCurve                       curve{};
  double                           soundSpeed = 0.0;
  double                           startTime = 0.0;
  double                           radius = 0.0;
  double                           phase = 0.0;
  double                           ovalAngle = 0.0;

  [[nodiscard]] double
  Confidence() const
  {
    double least = estimates.empty() ? 0.0 : 1.0;
    for (const CalibrationEstimate & estimate : estimates)
    {
      least = std::min(least, estimate.confidence);
    }
    return least;
  }

  [[nodiscard]] std::vector<std::string>
  Warnings() const
  {
    std::vector<std::string> warnings;
    for (const CalibrationEstimate & estimate : estimates)
    {
      if (!estimate.warning.empty() && std::count(warnings.begin(), warnings.end(), estimate.warning) == 0)
      {
        warnings.push_back(estimate.warning);
      }
    }
    return warnings;
  }
};

struct ChannelReport
{
  std::vector<std::size_t> dead;
  std::vector<std::size_t> saturated;
  std::vector<std::size_t> noisy;
  std::vector<double>      offsets; /**< At the middle of the recording. */
  std::vector<double>      slopes;  /**< Per microsecond. */
};
} // namespace itk::pat

#endif
