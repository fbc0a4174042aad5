// When things arrive. The laser's spike reaches all channels at once, early in the recording. Sound reaches them one
// after another.
#include "acquisition/TraceFacts.h"
#include "core/Quantile.h"

namespace itk::pat
{
namespace
{
/** The spike peaks within this share of the time up to the recording's end, and within this many microseconds.
 * Both leave room for a trigger delay that is not stated. */
constexpr double EarlyShare = 0.1;
constexpr double Early = 5.0;

/** A few channels stand for all. */
constexpr std::size_t SpikeProbes = 15;

/** The traces of those channels, as distances from the level at which each rests later on. */
class Excursions
{
public:
  Excursions(const Sinogram & sinogram, std::size_t later)
  {
    for (const float * trace : sinogram.Probes(SpikeProbes))
    {
      m_Traces.emplace_back(trace, MeanOf(trace + later, sinogram.time.count - later));
    }
    m_Values.resize(m_Traces.size());
  }

  /** The typical channel's greatest distance within these samples. */
  double
  Peak(std::size_t begin, std::size_t end)
  {
    std::transform(m_Traces.begin(), m_Traces.end(), m_Values.begin(), [=](const auto & probe) {
      const auto [low, high] = std::minmax_element(probe.first + begin, probe.first + end);
      return std::max(*high - probe.second, probe.second - *low);
    });
    return Median(m_Values.begin(), m_Values.end());
  }

  std::vector<double>
  Levels(std::size_t begin, std::size_t end)
  {
    std::vector<double> levels(end - begin);
    for (std::size_t j = begin; j < end; ++j)
    {
      levels[j - begin] = Peak(j, j + 1);
    }
    return levels;
  }

private:
  std::vector<std::pair<const float *, double>> m_Traces;
  std::vector<double>                           m_Values;
};
} // namespace

std::size_t
EndOfSpike(const Sinogram & sinogram, std::size_t muted)
{
  const SampleTimes & time = sinogram.time;
  const std::size_t   half = time.count / 2;
  const double        earlySamples = (std::min(EarlyShare * time.End(), Early) - time.start) / time.step;
  const auto          early = static_cast<std::size_t>(std::clamp(earlySamples, 0.0, static_cast<double>(half)));
  if (early <= muted)
  {
    return muted;
  }
  Excursions                probes(sinogram, early);
  const std::vector<double> start = probes.Levels(muted, early);
  const auto                peak = std::max_element(start.begin(), start.end());
  constexpr double          AtOnce = 0.7; // of the channels' own peaks; noise reaches about a half
  if (*peak <= AtOnce * probes.Peak(muted, early))
  {
    return muted;
  }

  // It matters while it stands above the noise, and is not small beside the twentieth of a swing that makes a channel
  // dead.
  constexpr double          AboveNoise = 4.0;
  constexpr double          Small = 0.02;
  const double              signal = probes.Peak(early, time.count);
  const std::vector<double> levels = probes.Levels(muted, time.count);
  const double              least = std::max(AboveNoise * Median(levels), Small * signal);
  if (*peak <= least || signal == 0.0)
  {
    return muted;
  }
  constexpr std::size_t LongestPause = 8; // samples: a spike that rings passes through zero
  std::size_t           last = muted + static_cast<std::size_t>(peak - start.begin());
  for (std::size_t j = last; j < half && j <= last + LongestPause; ++j)
  {
    last = levels[j - muted] > least ? j : last;
  }
  return last + 1;
}

double
MedianPath(const Acquisition & acquisition, const float * traces)
{
  // Differences leave out offsets and the tails of 2D waves. The lower quartile over time stands for the noise.
  const std::size_t   samples = acquisition.time.count;
  std::vector<double> energy(samples - 1);
  for (std::size_t i = 0; i < acquisition.surface.positions.size(); ++i, traces += samples)
  {
    for (std::size_t j = 0; j + 1 < samples; ++j)
    {
      energy[j] += Square<double>(traces[j + 1] - traces[j]);
    }
  }
  const double noise = Quantile(energy, 0.25);
  // A root, so that a laser's spike of a few samples does not outweigh the object.
  std::transform(energy.begin(), energy.end(), energy.begin(), [noise](double value) {
    return std::sqrt(std::max(value - 1.5 * noise, 0.0));
  });
  std::partial_sum(energy.begin(), energy.end(), energy.begin());
  const auto middle = std::lower_bound(energy.begin(), energy.end(), 0.5 * energy.back()) - energy.begin();
  return acquisition.Path().At(energy.back() > 0.0 ? static_cast<double>(middle) + 0.5
                                                   : 0.5 * static_cast<double>(samples));
}
} // namespace itk::pat
