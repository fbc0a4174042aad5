#include "acquisition/SignalBand.h"

#include <algorithm>
#include <cmath>
#include <complex>
#include <numeric>

namespace itk::pat
{
namespace
{
/** Spectra are of overlapping segments under a Hann window (Welch 1967), in so many bins up to the Nyquist frequency.
 */
constexpr std::size_t Bins = 48;
constexpr std::size_t Segment = 2 * Bins;

/** The noise is read off the highest bins, and a few traces are enough. */
constexpr std::size_t NoiseBins = 6;
constexpr std::size_t MostSpectra = 24;

/** A lattice fits waves well up to this share of its Nyquist limit. */
constexpr double UsableBand = 0.85;

/** Energy that may be missed: this share of the signal's, and this of the noise's. Both are empirical. */
constexpr double MissedSignal = 1e-4;
constexpr double MissedNoise = 0.05;

/** However strong the noise, no more than this share of the signal is missed. */
constexpr double MostMissed = 0.1;

/** A lattice that can explain less than this share of the signal is not worth its steps. Empirical. */
constexpr double UsefulShare = 0.1;

/** Adds the power spectrum of a trace. */
void
AddPower(const float * trace, std::size_t count, std::vector<double> & power)
{
  const std::size_t                 length = std::min(Segment, count);
  std::vector<std::complex<double>> turns(Segment);
  std::vector<double>               window(length);
  for (std::size_t j = 0; j < Segment; ++j)
  {
    turns[j] = std::polar(1.0, 2.0 * Pi * static_cast<double>(j) / Segment);
  }
  for (std::size_t j = 0; j < length; ++j)
  {
    window[j] = Square(std::sin(Pi * (static_cast<double>(j) + 0.5) / static_cast<double>(length)));
  }
  for (std::size_t first = 0; first < count; first += Segment / 2)
  {
    const float * samples = trace + std::min(first, count - length);
    for (std::size_t bin = 0; bin < Bins; ++bin)
    {
      std::complex<double> sum;
      for (std::size_t j = 0; j < length; ++j)
      {
        sum += window[j] * samples[j] * turns[bin * j % Segment];
      }
      power[bin] += std::norm(sum);
    }
  }
}
} // namespace

SignalBand::SignalBand(const Acquisition & acquisition, const float * traces)
  : m_SamplePath(acquisition.Path().step)
{
  const std::size_t   detectors = acquisition.surface.positions.size();
  const std::size_t   used = std::min(MostSpectra, detectors);
  std::vector<double> power(Bins);
  for (std::size_t n = 0; n < used; ++n)
  {
    AddPower(traces + (2 * n + 1) * detectors / (2 * used) * acquisition.time.count, acquisition.time.count, power);
  }
  const double floor = std::accumulate(power.end() - NoiseBins, power.end(), 0.0) / NoiseBins;
  m_Noise = floor * Bins;
  double sum = 0.0;
  for (const double inBin : power)
  {
    sum += inBin - floor;
    m_Cumulative.push_back(sum);
  }
}

double
SignalBand::SpacingFor(double energy) const
{
  const auto last = std::find_if(m_Cumulative.begin(), m_Cumulative.end(), [=](double sum) { return sum >= energy; });
  const auto bins = static_cast<double>(last - m_Cumulative.begin() + 1);
  return std::max(UsableBand * Bins / bins, 1.0) * m_SamplePath;
}

double
SignalBand::ResolvingSpacing() const
{
  const double signal = m_Cumulative.back();
  const double missed = std::min(MissedSignal * signal + MissedNoise * m_Noise, MostMissed * signal);
  return signal > 0.0 ? SpacingFor(signal - missed) : m_SamplePath;
}

double
SignalBand::SpacingThatHolds(double share) const
{
  // If nothing stands above the floor, the signal is as white as the noise.
  const double signal = m_Cumulative.back();
  return signal > 0.0 ? SpacingFor(share * signal) : m_SamplePath / share;
}

double
SignalBand::NoiseShare() const
{
  return m_Noise > 0.0 ? m_Noise / (m_Noise + m_Cumulative.back()) : 0.0;
}

double
SignalBand::HearingSpacing() const
{
  return SpacingThatHolds(UsefulShare);
}
} // namespace itk::pat
