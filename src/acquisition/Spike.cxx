// The laser's spike reaches all channels at once, early in the recording. Sound reaches them one after another.
#include "acquisition/TraceFacts.h"
#include "core/Math.h"
#include "core/Quantile.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
namespace
{
/** The spike peaks within this share of the time up to the recording's end, and within this many microseconds.
 * Both leave room for a trigger delay that is not stated. */
constexpr double EarlyShare = 0.1;
constexpr double Early = 5.0;

/** A few channels, evenly picked, stand for all. */
constexpr std::size_t MostProbes = 15;

/** The traces of those channels, as distances from the level at which each rests later on. */
class Probes
{
public:
  Probes(const Channels & channels, std::size_t later)
  {
    const std::size_t samples = channels.time.count;
    for (std::size_t i = 0; i < channels.count; i += DivideUp(channels.count, MostProbes))
    {
      const float * trace = channels.Trace(i);
      const double  rest = std::accumulate(trace + later, trace + samples, 0.0) / static_cast<double>(samples - later);
      m_Traces.emplace_back(trace, rest);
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
EndOfSpike(const Channels & channels)
{
  const SampleTimes & time = channels.time;
  const std::size_t   first = channels.muted;
  const std::size_t   half = time.count / 2;
  const double        earlySamples = (std::min(EarlyShare * time.End(), Early) - time.start) / time.step;
  const auto          early = static_cast<std::size_t>(std::clamp(earlySamples, 0.0, static_cast<double>(half)));
  if (early <= first)
  {
    return first;
  }
  Probes                    probes(channels, early);
  const std::vector<double> start = probes.Levels(first, early);
  const auto                peak = std::max_element(start.begin(), start.end());
  constexpr double          AtOnce = 0.7; // of the channels' own peaks; noise reaches about a half
  if (*peak <= AtOnce * probes.Peak(first, early))
  {
    return first;
  }

  // It matters while it stands above the noise, and is not small beside the twentieth of a swing that makes a channel
  // dead.
  constexpr double          AboveNoise = 4.0;
  constexpr double          Small = 0.02;
  const double              signal = probes.Peak(early, time.count);
  const std::vector<double> levels = probes.Levels(first, time.count);
  const double              least = std::max(AboveNoise * Median(levels), Small * signal);
  if (*peak <= least || signal == 0.0)
  {
    return first;
  }
  constexpr std::size_t LongestPause = 8; // samples: a spike that rings passes through zero
  std::size_t           last = first + static_cast<std::size_t>(peak - start.begin());
  for (std::size_t j = last; j < half && j <= last + LongestPause; ++j)
  {
    last = levels[j - first] > least ? j : last;
  }
  return last + 1;
}
} // namespace itk::pat
