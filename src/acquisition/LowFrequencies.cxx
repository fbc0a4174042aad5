// A positive source's spectrum is largest at zero, and a wave multiplies it by at most the frequency. So the traces'
// power over the frequency's square, the "source power", cannot rise with frequency unless a filter has been at work.
// It is compared octave by octave, between bounds that allow for the noise.
#include "acquisition/TraceFacts.h"

#include "core/Fft.h"

namespace itk::pat
{
namespace
{
/** Enough to know the lowest octave's power to about a tenth. */
constexpr std::size_t MostChannels = 96;

/** Fewer samples hold too few octaves. */
constexpr std::size_t LeastSamples = 64;

/** The Hann window spreads what is left of an offset over the bins below this. */
constexpr std::size_t FirstBin = 2;

/** The noise is looked for in the upper three quarters of the spectrum. */
constexpr std::size_t NoisyEighths = 6;
} // namespace

LowFrequencies
JudgeLowFrequencies(const float * traces, std::size_t detectors, std::size_t samples)
{
  // Of the greatest source power in any higher octave. Sources in a regular pattern raise that by up to about three.
  constexpr double MissingShare = 0.15;
  constexpr double PresentShare = 0.35;
  if (traces == nullptr || detectors == 0 || samples < LeastSamples)
  {
    return LowFrequencies::Unknown;
  }
  // The window also hides a spike at the start.
  const auto   probes = Sinogram{ traces, detectors, { 0.0, 1.0, samples } }.Probes(MostChannels);
  const Powers power = MeanPower(probes, samples, HannTaper, FastLength(samples));
  const double noise = NoiseFloor(power, NoisyEighths);

  std::vector<double> least; // the bounds on each octave's source power
  std::vector<double> most;
  for (std::size_t first = FirstBin; 2 * first <= power.size(); first *= 2)
  {
    // Three standard errors, as the window leaves half the bins independent. The floor may also be signal, not noise.
    const double doubt =
      noise * std::max(3.0 / std::sqrt(0.5 * static_cast<double>(first * probes.size())), MissingShare);
    const double signal = std::max(MeanOf(&power[first], first) - noise, 0.0);
    const double frequency = 1.5 * static_cast<double>(first) - 0.5;
    least.push_back((signal - doubt) / Square(frequency));
    most.push_back((signal + doubt) / Square(frequency));
  }

  double higher = 0.0;
  for (std::size_t octave = least.size() - 1; octave-- > 0;)
  {
    higher = std::max(higher, least[octave + 1]);
    if (most[octave] < MissingShare * higher)
    {
      return LowFrequencies::Missing;
    }
  }
  return least[0] > PresentShare * higher ? LowFrequencies::Present : LowFrequencies::Unknown;
}
} // namespace itk::pat
