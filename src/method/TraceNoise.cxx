#include "method/TraceNoise.h"

#include "core/Quantile.h"
#include "method/Deconvolution.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

namespace itk::pat
{
namespace
{
using Powers = std::vector<double>;

constexpr std::size_t MostTraces = 32;
constexpr std::size_t MostStretches = 16;

/** A stretch is long enough to tell the noise's colour on the pixels' scale, and short enough to fit before or after
 * the waves. */
std::size_t
StretchLength(const SampleTimes & path, double pixel)
{
  const double wanted = std::min(24.0 * pixel / path.step, static_cast<double>(path.count) / 8.0);
  return std::min(FastLength(std::max<Offset>(Floor(wanted), 32)), path.count - path.count % 2);
}

/** A flat top between two squared sines that each take `share` of the length, scaled to a sum of squares of 1. */
std::vector<float>
Window(std::size_t length, double share)
{
  std::vector<float> window(length);
  for (std::size_t j = 0; j < length; ++j)
  {
    const double fromEnd = (static_cast<double>(std::min(j, length - 1 - j)) + 0.5) / static_cast<double>(length);
    window[j] = fromEnd < share ? static_cast<float>(Square(std::sin(0.5 * Pi * fromEnd / share))) : 1.0F;
  }
  const float norm = std::sqrt(std::inner_product(window.begin(), window.end(), window.begin(), 0.0F));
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

/** Calls take(frequency, power) for the windowed stretches at traces + starts. Two share one transform. */
template <typename TTake>
void
ForEachPower(const ComplexFft &               fft,
             const std::vector<float> &       window,
             bool                             keepTrend,
             const float *                    traces,
             const std::vector<std::size_t> & starts,
             const TTake &                    take)
{
  const std::size_t  length = fft.Length();
  ComplexFft::Buffer samples(length);
  ComplexFft::Buffer spectrum(length);
  for (std::size_t n = 0; n < starts.size(); n += 2)
  {
    const float * first = traces + starts[n];
    const float * second = traces + starts[std::min(n + 1, starts.size() - 1)];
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
      take(k, 0.25 * std::norm(own + opposite));
      take(k, 0.25 * std::norm(own - opposite));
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

/** Far from the detectors, the inversion is a mean over directions of the traces, filtered with the gain
 * sqrt(2 pi r k) for 2D waves, 2 r k for 3D waves, and 2 pi r for a sheet. This is the sum over the detectors of the
 * squares of weight and gain, without the power of k, at the grid's centre. */
double
SquaredGain(const Acquisition & acquisition, const Grid & grid)
{
  const Surface & surface = acquisition.surface;
  double          covered = 0.0;
  double          sum = 0.0;
  for (std::size_t i = 0; i < surface.positions.size(); ++i)
  {
    const Vec3   towards = CenterOf(grid) - surface.positions[i];
    const double r = std::max(Norm(towards), SpacingRange(grid).low);
    const double share =
      surface.weights[i] * std::abs(Dot(surface.normals[i], towards)) / r / BoundaryMeasure(grid.dimension, r);
    const double ofPlane = acquisition.wave == WaveModel::Sheet ? Square(2.0 * Pi * r) : 2.0 * Pi * r;
    covered += share;
    sum += Square(share) * (grid.dimension == 3 ? Square(2.0 * r) : ofPlane);
  }
  return sum / Square(std::max(covered, 0.5));
}
} // namespace

TraceNoise::TraceNoise(const Acquisition & acquisition, const Grid & grid)
  : m_Samples(acquisition.time.count)
  , m_Stretch(StretchLength(acquisition.Path(), SpacingRange(grid).low))
  , m_PerPower(WhiteNoise(grid, 1.0, Pi / acquisition.Path().step))
  , m_Highest(Pi / acquisition.Path().step)
{
  const std::size_t traces = acquisition.surface.positions.size();
  const std::size_t chosen = std::min(traces, MostTraces);
  for (std::size_t n = 0; n < chosen; ++n)
  {
    m_Chosen.push_back((2 * n + 1) * traces / (2 * chosen) * m_Samples);
  }
  const double width = 2.0 * m_PerPower.front().wavenumber; // of the band that a line stands for
  const double gain = SquaredGain(acquisition, grid);
  const int    exponent = acquisition.wave == WaveModel::Sheet ? 0 : static_cast<int>(grid.dimension) - 1;
  for (auto & [wavenumber, variance] : m_PerPower)
  {
    variance = gain * std::pow(wavenumber, exponent) * width / m_Highest;
  }
}

std::pair<std::size_t, std::size_t>
TraceNoise::Recorded(const float * traces) const
{
  // Zeros that end at the same sample in most traces were put there. Those of exact data end when a wave arrives.
  const auto sharedZeros = [&](bool fromEnd) {
    std::vector<std::size_t> counts;
    for (const std::size_t start : m_Chosen)
    {
      std::size_t count = 0;
      while (count < m_Samples && traces[start + (fromEnd ? m_Samples - 1 - count : count)] == 0.0F)
      {
        ++count;
      }
      counts.push_back(count);
    }
    const std::size_t least = *std::min_element(counts.begin(), counts.end());
    return least == Median(counts) ? least : 0;
  };
  const std::size_t muted = sharedZeros(false);
  const std::size_t padded = sharedZeros(true);
  if (muted + padded + std::max(m_Samples / 3, m_Stretch.Length()) > m_Samples)
  {
    return { 0, m_Samples };
  }
  return { muted, m_Samples - padded };
}

std::vector<double>
TraceNoise::QuietPower(const float * traces) const
{
  const std::size_t        length = m_Stretch.Length();
  const std::vector<float> window = Window(length, 0.5);
  const auto [begin, end] = Recorded(traces);
  const std::size_t   stretches = std::min((end - begin) / length, MostStretches);
  std::vector<Powers> spectra(stretches);
  std::vector<Powers> byFrequency(length / 2 + 1);
  for (std::size_t n = 0; n < stretches; ++n)
  {
    const float * first = traces + begin + n * (end - begin - length) / std::max<std::size_t>(stretches - 1, 1);
    ForEachPower(
      m_Stretch, window, false, first, m_Chosen, [&](std::size_t k, double power) { byFrequency[k].push_back(power); });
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

std::vector<double>
TraceNoise::WholePower(const ComplexFft & fft, const float * traces) const
{
  constexpr double      Taper = 0.1; // it keeps out a laser's spike at the start
  constexpr std::size_t Pooled = 64; // powers in each mean, which is then good to about an eighth
  Powers                sums(fft.Length() / 2 + 1);
  ForEachPower(
    fft, Window(m_Samples, Taper), true, traces, m_Chosen, [&](std::size_t k, double power) { sums[k] += power; });

  const std::size_t each = 2 * DivideUp(m_Chosen.size(), 2);
  const std::size_t reach = Pooled / each / 2;
  Powers            means(sums.size());
  for (std::size_t k = 0; k < sums.size(); ++k)
  {
    const std::size_t from = k - std::min(k, reach);
    const std::size_t count = std::min(k + reach + 1, sums.size()) - from;
    means[k] = std::accumulate(&sums[from], &sums[from] + count, 0.0) / static_cast<double>(count * each);
  }
  return means;
}

ImageNoise
TraceNoise::InImage(const std::vector<double> & power) const
{
  ImageNoise noise = m_PerPower;
  for (auto & [wavenumber, variance] : noise)
  {
    variance *= power[Floor(wavenumber / m_Highest * static_cast<double>(power.size() - 1) + 0.5)];
  }
  return noise;
}

double
WhiteEquivalent(const Acquisition & acquisition, const Grid & grid, const float * traces)
{
  const TraceNoise noise(acquisition, grid);
  const RadialBlur gain = acquisition.transducer.Filters() ? Deconvolution(acquisition).GainLeft() : nullptr;
  const double     ofWhite = NoiseLevel(noise.InImage({ 1.0, 1.0 }), gain, grid);
  return ofWhite > 0.0 ? NoiseLevel(noise.InImage(noise.QuietPower(traces)), gain, grid) / ofWhite : 0.0;
}
} // namespace itk::pat
