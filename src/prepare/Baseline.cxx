#include "prepare/Baseline.h"

#include "core/Math.h"

#include <algorithm>
#include <numeric>

// Two estimates of an offset are at hand. The first samples show it if no wave has arrived yet, but they are few.
// And once every source has been heard, a wave has no mean (for a 2D wave: under the weight 1 / sqrt(E^2 - t^2));
// that estimate has little noise, but is wrong for a recording that is cut short.

namespace itk::pat
{
namespace
{
constexpr std::size_t LeadIn = 12;

struct Channel
{
  double lead = 0.0;       /**< The mean of the first samples. */
  double leadSpread = 0.0; /**< Their standard deviation. */
  double mean = 0.0;
  double spread = 0.0; /**< Of all samples about that mean. */

  /** Simulated data start flat, and then their first samples give the offset exactly. */
  [[nodiscard]] bool
  StartsFlat() const
  {
    return leadSpread <= 1e-3 * spread;
  }
};

std::vector<double>
MeanWeights(const SampleTimes & time, bool cylindrical)
{
  std::vector<double> weights(time.count, 1.0);
  if (cylindrical && time.End() > 0.0)
  {
    const auto angle = [&](double index) { return std::asin(std::clamp(time.At(index) / time.End(), 0.0, 1.0)); };
    for (std::size_t j = 0; j < weights.size(); ++j)
    {
      const auto index = static_cast<double>(j);
      weights[j] = angle(index + 0.5) - angle(index - 0.5);
    }
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  for (double & weight : weights)
  {
    weight /= total;
  }
  return weights;
}

double
SpreadAbout(double mean, const float * values, std::size_t count)
{
  const double sum = std::transform_reduce(
    values, values + count, 0.0, std::plus<>(), [mean](float value) { return Square(value - mean); });
  return std::sqrt(sum / static_cast<double>(count));
}

/** True if the channels' means explain their first samples, far beyond what noise would. */
bool
OffsetsAreCommon(const std::vector<Channel> & channels)
{
  double before = 0.0;
  double after = 0.0;
  double noise = 0.0;
  for (const Channel & channel : channels)
  {
    before += Square(channel.lead);
    after += Square(channel.lead - channel.mean);
    noise += Square(channel.leadSpread) / (LeadIn - 1);
  }
  return before > 3.0 * after && before > 3.0 * noise;
}

std::vector<Line>
FindOffsets(Baseline method, const JudgedTraces & traces, const Workers & workers)
{
  const std::size_t           detectors = traces.channels;
  const std::vector<double> & weights = traces.weights;
  const std::size_t           lead = std::min(LeadIn, weights.size());
  std::vector<Channel>        channels(detectors);
  workers.For(detectors, [&](std::size_t i, unsigned) {
    const float * trace = traces.Trace(i);
    Channel &     channel = channels[i];
    channel.mean = std::transform_reduce(weights.begin(), weights.end(), trace, 0.0);
    channel.spread = SpreadAbout(channel.mean, trace, weights.size());
    channel.lead = MeanOf(trace, lead);
    channel.leadSpread = SpreadAbout(channel.lead, trace, lead);
    // A wave may arrive within the lead-in, after a start that is flat beyond doubt.
    if (lead == LeadIn && SpreadAbout(trace[0], trace, LeadIn / 3) <= 1e-5 * channel.spread)
    {
      channel.lead = trace[0];
      channel.leadSpread = 0.0;
    }
  });

  std::vector<Line> offsets(detectors);
  const bool        common = OffsetsAreCommon(channels);
  for (std::size_t i = 0; i < detectors; ++i)
  {
    const Channel & channel = channels[i];
    const bool      towers = std::abs(channel.mean) > 2.0 * channel.spread;
    // A flat start far from a towering mean is a stretch that the scanner blanked.
    const bool flat = channel.StartsFlat() && !(towers && std::abs(channel.lead - channel.mean) > channel.spread);
    if (method == Baseline::Mean || (!flat && (common || towers)))
    {
      offsets[i].start = channel.mean;
    }
    else if (flat && (common || towers) &&
             std::abs(channel.lead) > std::max(10.0 * channel.leadSpread, 1e-3 * channel.spread))
    {
      offsets[i].start = channel.lead;
    }
  }
  return offsets;
}
} // namespace

std::vector<Line>
FindBaselines(Baseline method, const Sinogram & sinogram, bool cylindrical, const Workers & workers)
{
  if (method == Baseline::Keep)
  {
    return std::vector<Line>(sinogram.channels);
  }
  const bool         tails = cylindrical && method != Baseline::Mean;
  const JudgedTraces judged{ sinogram, MeanWeights(sinogram.time, tails), tails };
  if (method == Baseline::Linear || (method == Baseline::Automatic && DriftIsClear(judged)))
  {
    return FitQuietLines(judged, workers);
  }
  return FindOffsets(method, judged, workers);
}
} // namespace itk::pat
