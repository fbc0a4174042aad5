#include "method/DispersionAdvice.h"

#include "acquisition/LossAdvice.h"
#include "core/Refuse.h"
#include "method/BackProjection.h"
#include "trace/Attenuation.h"

#include <iomanip>
#include <numeric>

namespace itk::pat
{
namespace
{
/** In MHz: where the speed holds for a power of 1. */
constexpr double WithinBand = 1.0;

/** No tissue changes the time of flight by more than this share. A simulation may, but its law is that of small
 * changes: beyond the second share, the traces are not asked. */
constexpr double MostInTissue = 0.05;
constexpr double MostInSimulation = 0.2;

/** The other reading must be sharper by this factor, which is 5 % in the height of the peaks. */
constexpr double ClearlySharper = 1.2;

/** The sum of the image's fourth powers. Waves that miss each other keep their energy, but lose their peaks. */
double
Peakedness(const Acquisition & acquisition, const Grid & grid, const float * traces, const Workers & workers)
{
  Pixels image(Count(grid.size));
  BackProjection(acquisition, grid, {}, workers).Apply({ { { traces, image.data() } } }, grid, workers);
  return std::transform_reduce(
    image.begin(), image.end(), 0.0, std::plus<>(), [](double value) { return Square(Square(value)); });
}
} // namespace

std::optional<ScanRemark>
RemarkOnDispersion(const Acquisition & acquisition, const Grid & grid, const float * traces, const Workers & workers)
{
  const PowerLaw & law = acquisition.medium.attenuation;
  if (!acquisition.medium.Attenuates() || law.referenceFrequency != 0.0)
  {
    return {};
  }
  const double change = MillimetresPerMicrosecond * acquisition.soundSpeed * PhaseDelay(law, WithinBand);
  const bool   absurd = std::abs(change) > (traces != nullptr ? MostInSimulation : MostInTissue);
  if (!absurd)
  {
    const double resolved = std::max(acquisition.Path().step, SpacingRange(grid).low);
    if (traces == nullptr || std::abs(change) * DepthInTissue(acquisition, grid) <= resolved)
    {
      return {};
    }
    Acquisition other = acquisition;
    other.medium.attenuation.referenceFrequency = WithinBand;
    if (!(Peakedness(other, grid, traces, workers) > ClearlySharper * Peakedness(acquisition, grid, traces, workers)))
    {
      return {};
    }
  }
  return ScanRemark{ PhotoacousticEnums::Concern::Dispersion,
                     PhotoacousticEnums::Severity::Warning,
                     Text(
                       std::setprecision(3),
                       "If the sound speed holds at 0 MHz, the attenuation's dispersion changes the time of flight at ",
                       WithinBand,
                       " MHz by ",
                       100.0 * change,
                       absurd ? " %, as no tissue does." : " %. The traces focus better without that."),
                     WithinBand,
                     { change } };
}
} // namespace itk::pat
