#include "io/scanner/SliceScanner.h"

#include "core/Refuse.h"
#include "io/scanner/WaveSource.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
namespace
{
/** The scanner marks some responses by adding this to their first sample. */
constexpr double ResponseMark = 1000.0;

/** A response peaks within this many samples of its zero of time. */
constexpr double FarthestPeak = 32.0;

bool
AllFinite(const std::vector<double> & values)
{
  return std::all_of(values.begin(), values.end(), [](double value) { return std::isfinite(value); });
}

/** In m/s at a temperature in degrees Celsius: W. Marczak, J. Acoust. Soc. Am. 102, 2776 (1997). */
double
SpeedInPureWater(double temperature)
{
  double speed = 0.0;
  for (const double coefficient : { 2.787860e-9, -1.398845e-6, 3.287156e-4, -5.799136e-2, 5.038813, 1402.385 })
  {
    speed = speed * temperature + coefficient;
  }
  return speed;
}
} // namespace

void
TakeImpulseResponse(std::vector<double>   response,
                    const std::string &   where,
                    std::size_t           samples,
                    WaveDataInformation & information)
{
  if (!response.empty() && response[0] >= ResponseMark)
  {
    response[0] -= ResponseMark;
  }
  const auto peak =
    std::max_element(response.begin(), response.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
  if (response.empty() || !AllFinite(response) || *peak == 0.0)
  {
    information.impulseResponseFault = "The impulse response in " + where + " is empty, zero or not finite.";
    return;
  }
  // The scanner makes it as long as a trace. One that was cut short would shift every trace in time.
  const auto offCentre = static_cast<double>(peak - response.begin()) - 0.5 * static_cast<double>(response.size());
  if (response.size() != samples && std::abs(offCentre) > FarthestPeak)
  {
    information.impulseResponseFault = Text("The impulse response in ",
                                            where,
                                            " is cut short or belongs to another scan: it has ",
                                            response.size(),
                                            " samples where a trace has ",
                                            samples,
                                            ", and its peak is not in its middle.");
    return;
  }
  const double offTraceCentre = offCentre + 0.5 * (static_cast<double>(response.size()) - static_cast<double>(samples));
  if (response.size() < samples && std::abs(offTraceCentre) <= FarthestPeak)
  {
    const bool isCut = std::abs(offTraceCentre) < std::abs(offCentre);
    Warn(information,
         Concern::DoubtfulFile,
         Text("The impulse response in ",
              where,
              " may be cut short: it has ",
              response.size(),
              " samples where a trace has ",
              samples,
              ". By its peak, its zero of time is taken to be sample ",
              (isCut ? samples : response.size()) / 2,
              "."));
    response.resize(isCut ? samples : response.size());
  }
  information.impulseResponse = std::move(response);
}

void
TakeTemperature(const std::vector<double> & temperatures, WaveDataInformation & information)
{
  constexpr double Hottest = 95.0; // of the formula's range
  const double     mean =
    std::accumulate(temperatures.begin(), temperatures.end(), 0.0) / static_cast<double>(temperatures.size());
  if (mean > 0.0 && mean < Hottest)
  {
    information.temperature = mean;
    information.pureWaterSpeed = SpeedInPureWater(mean);
  }
}

void
TakePulses(PulseLog log, std::size_t frames, std::size_t wavelengths, WaveDataInformation & information)
{
  for (std::vector<double> * values : { &log.temperatures, &log.slices })
  {
    values->resize(values->size() / wavelengths >= frames ? frames * wavelengths : 0);
    values->resize(AllFinite(*values) ? values->size() : 0);
  }
  for (std::vector<double> * energies : { &log.energies, &log.otherEnergies })
  {
    if (energies->size() / wavelengths >= frames) // a stopped scan logs pulses of the frame that is dropped
    {
      energies->resize(frames * wavelengths);
    }
    if (information.pulseEnergies.empty() &&
        std::any_of(energies->begin(), energies->end(), [](double energy) { return energy > 0.0; }))
    {
      information.pulseEnergies = *energies;
    }
  }
  information.usuallyDivided = true;
  TakeTemperature(log.temperatures, information);
  std::vector<double> & slices = information.slicePositions;
  for (std::size_t n = 0; n < log.slices.size(); n += wavelengths)
  {
    slices.push_back(log.slices[n]);
  }
  if (std::adjacent_find(slices.begin(), slices.end(), std::not_equal_to()) != slices.end())
  {
    information.notApplied.emplace_back("slice positions (each frame is imaged in its own plane)");
  }
  // An arc of focused elements sees a slice. A cup of them sees a volume.
  if (!information.positions.empty() && LayoutOf(information)->GetNaturalDimension() == 2)
  {
    information.waveModel = WaveModel::Sheet;
  }
}
} // namespace itk::pat
