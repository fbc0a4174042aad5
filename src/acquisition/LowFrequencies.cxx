// A positive source's spectrum is largest at zero, and a wave multiplies it by at most the frequency. So the traces'
// power over the frequency's square, the "source power", cannot rise with frequency unless a filter has been at work.
// It is compared octave by octave, between bounds that allow for the noise.
#include "acquisition/LowFrequencies.h"

#include "core/Fft.h"
#include "core/Math.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>
#include <vector>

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

/** The mean over some channels, evenly spread, under a Hann window. That also hides a spike at the start. */
std::vector<double>
PowerSpectrum(const float * traces, std::size_t detectors, std::size_t samples, std::size_t channels)
{
  const ComplexFft    fft(FastLength(samples)); // FFTW plans it in a tenth of the time of a real one
  std::vector<float>  window(samples);
  ComplexFft::Buffer  trace(fft.Length());
  ComplexFft::Buffer  spectrum(fft.Length());
  std::vector<double> power(fft.Length() / 2 + 1);
  for (std::size_t j = 0; j < samples; ++j)
  {
    window[j] =
      static_cast<float>(Square(std::sin(Pi * (static_cast<double>(j) + 0.5) / static_cast<double>(samples))));
  }

  for (std::size_t n = 0; n < channels; ++n)
  {
    const float * first = traces + n * detectors / channels * samples;
    std::transform(first, first + samples, window.begin(), &trace[0], [](float a, float b) { return a * b; });
    fft.Transform(trace, spectrum);
    for (std::size_t k = 0; k < power.size(); ++k)
    {
      power[k] +=
        (Square<double>(spectrum[k].real()) + Square<double>(spectrum[k].imag())) / static_cast<double>(channels);
    }
  }
  return power;
}

double
MeanOver(const std::vector<double> & power, std::size_t first, std::size_t end)
{
  return std::accumulate(power.data() + first, power.data() + end, 0.0) / static_cast<double>(end - first);
}

/** The quietest eighth of the spectrum's upper three quarters. */
double
NoiseFloor(const std::vector<double> & power)
{
  double least = HUGE_VAL;
  for (std::size_t part = 2; part < 8; ++part)
  {
    least = std::min(least, MeanOver(power, part * power.size() / 8, (part + 1) * power.size() / 8));
  }
  return least;
}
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
  const std::size_t         channels = std::min(detectors, MostChannels);
  const std::vector<double> power = PowerSpectrum(traces, detectors, samples, channels);
  const double              noise = NoiseFloor(power);

  std::vector<double> least; // the bounds on each octave's source power
  std::vector<double> most;
  for (std::size_t first = FirstBin; 2 * first <= power.size(); first *= 2)
  {
    // Three standard errors, as the window leaves half the bins independent. The floor may also be signal, not noise.
    const double doubt = noise * std::max(3.0 / std::sqrt(0.5 * static_cast<double>(first * channels)), MissingShare);
    const double signal = std::max(MeanOver(power, first, 2 * first) - noise, 0.0);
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
