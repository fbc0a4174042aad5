// The spectra of traces, and of their noise where no wave arrives.
#include "acquisition/TraceFacts.h"

#include "core/Fft.h"
#include "core/Quantile.h"

namespace itk::pat
{
namespace
{
using Stretches = std::vector<const float *>;

/** So many traces, and so many stretches of time in them, stand for all. */
constexpr std::size_t PowerProbes = 32;
constexpr std::size_t MostStretches = 16;

/** A flat top between two squared sines that each take `share` of the length, scaled to a sum of squares of 1. */
std::vector<float>
Taper(std::size_t length, double share)
{
  std::vector<float> window(length);
  for (std::size_t j = 0; j < length; ++j)
  {
    const double fromEnd = (static_cast<double>(std::min(j, length - 1 - j)) + 0.5) / static_cast<double>(length);
    window[j] = fromEnd < share ? static_cast<float>(Rise(fromEnd / share)) : 1.0F;
  }
  const auto norm = static_cast<float>(std::sqrt(Dot(window, window)));
  std::transform(window.begin(), window.end(), window.begin(), [norm](float value) { return value / norm; });
  return window;
}

/** Subtracts the straight line that fits best: a 2D wave's tail is no noise. */
void
RemoveTrend(ComplexFft::Buffer & samples, std::size_t count)
{
  const auto        length = static_cast<float>(count);
  const auto        fromMiddle = [length](std::size_t j) { return static_cast<float>(j) - 0.5F * (length - 1.0F); };
  ComplexFft::Value mean;
  ComplexFft::Value slope;
  for (std::size_t j = 0; j < count; ++j)
  {
    mean += samples[j] / length;
    slope += samples[j] * (12.0F * fromMiddle(j) / (length * (length * length - 1.0F)));
  }
  for (std::size_t j = 0; j < count; ++j)
  {
    samples[j] -= mean + slope * fromMiddle(j);
  }
}

/** Calls take(stretch, frequency, power) for stretches under a window. Two share one transform. A last one that is
 * alone is its own partner, and so comes again as the one after it. */
template <typename TTake>
void
ForEachPower(const ComplexFft &         fft,
             const std::vector<float> & window,
             bool                       keepTrend,
             const Stretches &          stretches,
             const TTake &              take)
{
  const std::size_t  length = fft.Length();
  ComplexFft::Buffer samples(length);
  ComplexFft::Buffer spectrum(length);
  for (std::size_t n = 0; n < stretches.size(); n += 2)
  {
    const float * first = stretches[n];
    const float * second = stretches[std::min(n + 1, stretches.size() - 1)];
    for (std::size_t j = 0; j < window.size(); ++j)
    {
      samples[j] = { first[j], second[j] };
    }
    if (!keepTrend)
    {
      RemoveTrend(samples, window.size());
    }
    for (std::size_t j = 0; j < window.size(); ++j)
    {
      samples[j] *= window[j];
    }
    fft.Transform(samples, spectrum);
    for (std::size_t k = 0; k <= length / 2; ++k)
    {
      const std::complex<double> own = spectrum[k];
      const std::complex<double> opposite = std::conj(spectrum[k > 0 ? length - k : 0]);
      take(n, k, 0.25 * std::norm(own + opposite));
      take(n + 1, k, 0.25 * std::norm(own - opposite));
    }
  }
}

/** The mean of the spectra that are about as low as the lowest. Each frequency counts alike, however loud it is. */
Powers
MeanOfQuietest(const std::vector<Powers> & spectra)
{
  constexpr double    Alike = 1.2; // spectra of noise alone differ by about a tenth
  const std::size_t   frequencies = spectra.front().size();
  std::vector<double> loudness(spectra.size());
  for (std::size_t k = 0; k < frequencies; ++k)
  {
    const auto   lower = [k](const Powers & a, const Powers & b) { return a[k] < b[k]; };
    const double least = (*std::min_element(spectra.begin(), spectra.end(), lower))[k];
    for (std::size_t n = 0; n < spectra.size(); ++n)
    {
      loudness[n] += spectra[n][k] / std::max(least, 1e-100);
    }
  }
  const double bound = Alike * *std::min_element(loudness.begin(), loudness.end());
  const auto count = std::count_if(loudness.begin(), loudness.end(), [bound](double value) { return value <= bound; });
  Powers     mean(frequencies);
  for (std::size_t n = 0; n < spectra.size(); ++n)
  {
    for (std::size_t k = 0; k < frequencies && loudness[n] <= bound; ++k)
    {
      mean[k] += spectra[n][k] / static_cast<double>(count);
    }
  }
  return mean;
}

/** A stretch is long enough to tell the noise's colour on the pixels' scale, and short enough to fit before or after
 * the waves. */
std::size_t
StretchLength(const SampleTimes & path, double pixel)
{
  const double wanted = std::min(24.0 * pixel / path.step, static_cast<double>(path.count) / 8.0);
  return std::min(FastLength(std::max<Offset>(Floor(wanted), 32)), path.count - path.count % 2);
}

/** The traces without what was muted at the start or padded at the end, if that leaves a third, and `least` samples. */
Sinogram
Recorded(const Sinogram & sinogram, std::size_t least)
{
  // Zeros that end at the same sample in most traces were put there. Those of exact data end when a wave arrives.
  const std::size_t samples = sinogram.time.count;
  const auto        sharedZeros = [&](bool fromEnd) {
    std::vector<std::size_t> counts;
    for (const float * trace : sinogram.Probes(PowerProbes))
    {
      std::size_t count = 0;
      while (count < samples && trace[fromEnd ? samples - 1 - count : count] == 0.0F)
      {
        ++count;
      }
      counts.push_back(count);
    }
    const std::size_t fewest = *std::min_element(counts.begin(), counts.end());
    return fewest == Median(counts) ? fewest : 0;
  };
  const std::size_t muted = sharedZeros(false);
  const std::size_t padded = sharedZeros(true);
  if (muted + padded + std::max(samples / 3, least) > samples)
  {
    return sinogram;
  }
  Sinogram recorded = sinogram.From(muted);
  recorded.time.count -= padded;
  return recorded;
}
} // namespace

Stretches
Sinogram::Probes(std::size_t most) const
{
  Stretches probes(std::min(channels, most));
  for (std::size_t n = 0; n < probes.size(); ++n)
  {
    probes[n] = Trace((2 * n + 1) * channels / (2 * probes.size()));
  }
  return probes;
}

Powers
MeanPower(const Stretches & stretches, std::size_t samples, double taper, std::size_t length)
{
  Powers       mean(length / 2 + 1);
  const double share = 1.0 / static_cast<double>(stretches.size());
  const auto   add = [&](std::size_t n, std::size_t k, double power) {
    mean[k] += n < stretches.size() ? share * power : 0.0;
  };
  ForEachPower(ComplexFft(length), Taper(samples, taper), true, stretches, add);
  return mean;
}

Powers
TracePower(const Sinogram & sinogram, std::size_t length)
{
  constexpr double      SpikeTaper = 0.1; // it keeps out a laser's spike at the start
  constexpr std::size_t Pooled = 64;      // powers in each mean
  const Stretches       probes = sinogram.Probes(PowerProbes);
  const Powers          power = MeanPower(probes, sinogram.time.count, SpikeTaper, length);
  const std::size_t     reach = Pooled / 4 / DivideUp(probes.size(), 2);
  Powers                pooled(power.size());
  for (std::size_t k = 0; k < power.size(); ++k)
  {
    const std::size_t from = k - std::min(k, reach);
    pooled[k] = MeanOf(&power[from], std::min(k + reach + 1, power.size()) - from);
  }
  return pooled;
}

Powers
NoisePower(const Acquisition & acquisition, const Grid & grid, const float * traces)
{
  const std::size_t        length = StretchLength(acquisition.Path(), SpacingRange(grid).low);
  const ComplexFft         fft(length);
  const std::vector<float> window = Taper(length, HannTaper);
  const Sinogram           recorded = Recorded(SinogramOf(acquisition, traces), length);
  std::vector<Powers>      spectra(std::min(recorded.time.count / length, MostStretches));
  std::vector<Powers>      byFrequency(length / 2 + 1);
  const auto               add = [&](std::size_t, std::size_t k, double power) { byFrequency[k].push_back(power); };
  for (std::size_t n = 0; n < spectra.size(); ++n)
  {
    const std::size_t start = n * (recorded.time.count - length) / std::max<std::size_t>(spectra.size() - 1, 1);
    ForEachPower(fft, window, false, recorded.From(start).Probes(PowerProbes), add);
    // The median passes over traces that a wave has reached. The power of noise is exponentially distributed.
    for (Powers & powers : byFrequency)
    {
      spectra[n].push_back(Quantile(powers.begin(), powers.end(), 0.5) / std::log(2.0));
      powers.clear();
    }
  }
  // That does not hold at the first and the last frequency, whose values are real.
  Powers power = MeanOfQuietest(spectra);
  power.front() = power[1];
  power.back() = power[power.size() - 2];
  return power;
}

double
NoiseFloor(const Powers & power, std::size_t highest)
{
  double least = HUGE_VAL;
  for (std::size_t part = 8 - highest; part < 8; ++part)
  {
    const std::size_t first = part * power.size() / 8;
    least = std::min(least, MeanOf(&power[first], (part + 1) * power.size() / 8 - first));
  }
  return least;
}
} // namespace itk::pat
