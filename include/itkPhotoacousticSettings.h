#ifndef itkPhotoacousticSettings_h
#define itkPhotoacousticSettings_h

#include "itkPhotoacousticEnums.h"
#include "itkPhotoacousticGrid.h"

#include <limits>
#include <vector>

/** Plain values that pass between the filter templates and the compiled numerics. Private, as is all of itk::pat. */
namespace itk::pat
{
struct StopRule
{
  double   tolerance = 0.0;
  unsigned iterations = 0;
};

struct SolveReport
{
  PhotoacousticEnums::StopReason reason = PhotoacousticEnums::StopReason::NotRun;
  unsigned                       iterations = 0;
  double residual = std::numeric_limits<double>::quiet_NaN(); /**< Relative; NaN if it was not measured. */
};

/** The sum over pixels of variation |grad u| + (smoothness / 2) |grad u|^2, by forward differences per smallest
 * spacing. */
struct Penalty
{
  double variation = 0.0;
  double smoothness = 0.0;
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
};

struct FocusCurve
{
  std::vector<double> speeds; /**< Ascending, in m/s. */
  std::vector<double> sharpness;
  double              best = 0.0;
};

struct ChannelReport
{
  std::vector<std::size_t> dead;
  std::vector<std::size_t> saturated;
  std::vector<double>      offsets;
};
} // namespace itk::pat

#endif
