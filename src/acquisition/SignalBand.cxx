// The band that a scan's signal fills.
#include "acquisition/TraceFacts.h"

namespace itk::pat
{
namespace
{
/** Spectra are of overlapping segments under a Hann window (Welch 1967), in so many bins up to the Nyquist frequency.
 */
constexpr std::size_t Bins = 48;
constexpr std::size_t Segment = 2 * Bins;

/** A few traces are enough. */
constexpr std::size_t BandProbes = 24;

/** A lattice fits waves well up to this share of its Nyquist limit. */
constexpr double UsableBand = 0.85;

/** Energy that may be missed: this share of the signal's, and this of the noise's. Both are empirical. */
constexpr double MissedSignal = 1e-4;
constexpr double MissedNoise = 0.05;

/** However strong the noise, no more than this share of the signal is missed. */
constexpr double MostMissed = 0.1;

/** A lattice that can explain less than this share of the signal is not worth its steps. Empirical. */
constexpr double UsefulShare = 0.1;
} // namespace

SignalBand::SignalBand(const Acquisition & acquisition, const float * traces)
  : m_SamplePath(acquisition.Path().step)
{
  const std::size_t          samples = acquisition.time.count;
  const std::size_t          length = std::min(Segment, samples);
  std::vector<const float *> segments;
  for (const float * trace : SinogramOf(acquisition, traces).Probes(BandProbes))
  {
    for (std::size_t first = 0; first < samples; first += Segment / 2)
    {
      segments.push_back(trace + std::min(first, samples - length));
    }
  }
  Powers power = MeanPower(segments, length, HannTaper, Segment);
  power.resize(Bins);
  // A floor that lay too low would leave a signal that seems to reach the Nyquist limit.
  const double floor = NoiseFloor(power, 1);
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
