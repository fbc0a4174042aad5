#include "acquisition/LossAdvice.h"

#include "core/Refuse.h"

#include <iomanip>

namespace itk::pat
{
namespace
{
/** A wave that has lost this much, in dB, lies below the noise of any scan. */
constexpr double LostDecibels = 40.0;

/** It is worth a warning if that happens at this share of the highest frequency that the image could show. */
constexpr double ShareOfBand = 0.25;
} // namespace

double
DepthInTissue(const Acquisition & acquisition, const Grid & grid)
{
  const Surface &           surface = acquisition.surface;
  const std::vector<double> entries = acquisition.medium.body.DistancesFrom(surface.positions, surface.dimension);
  double                    sum = 0.0;
  for (std::size_t i = 0; i < entries.size(); ++i)
  {
    sum += std::max(Norm(CenterOf(grid) - surface.positions[i]) - entries[i], 0.0);
  }
  return sum / static_cast<double>(entries.size());
}

std::optional<ScanRemark>
RemarkOnLosses(const Acquisition & acquisition, const Grid & grid)
{
  if (!acquisition.medium.Attenuates())
  {
    return {};
  }
  const double     depth = DepthInTissue(acquisition, grid);
  const PowerLaw & law = acquisition.medium.attenuation;
  const double     shortest = 2.0 * std::max(acquisition.Path().step, SpacingRange(grid).low);
  const double     frequency = ShareOfBand * MillimetresPerMicrosecond * acquisition.soundSpeed / shortest;
  const double     decibels = law.coefficient * std::pow(frequency, law.power) * depth / 10.0;
  if (!(decibels > LostDecibels))
  {
    return {};
  }
  return ScanRemark{
    PhotoacousticEnums::Concern::StrongAttenuation,
    PhotoacousticEnums::Severity::Warning,
    Text(std::setprecision(3),
         "On the way from the grid's center, the attenuation takes ",
         decibels,
         " dB at ",
         frequency,
         " MHz. Restoring that would amplify noise without bound, so the gain is limited, and the image lacks its fine "
         "detail. Check the attenuation, which is in dB/(MHz^power cm): tissue has about 0.5 to 1."),
    0.0,
    { decibels, frequency }
  };
}
} // namespace itk::pat
