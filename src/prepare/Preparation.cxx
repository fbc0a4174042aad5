#include "prepare/Preparation.h"

#include "core/Finite.h"
#include "core/Math.h"
#include "core/Refuse.h"
#include "prepare/Baseline.h"
#include "trace/Convolution.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
namespace
{
struct Health
{
  double swing = 0.0; /**< From the least sample to the greatest. */
  bool   clipped = false;
};

/** A channel is clipped if it rests at a value that is far out and that it never exceeds. */
Health
Examine(const float * trace, std::size_t count)
{
  float low = trace[0];
  float high = trace[0];
  for (std::size_t j = 0; j < count; ++j)
  {
    low = std::min(low, trace[j]);
    high = std::max(high, trace[j]);
  }
  Health health{ static_cast<double>(high) - low, false };
  for (const float rail : { low, high })
  {
    if (const auto resting = static_cast<std::size_t>(std::count(trace, trace + count, rail));
        resting >= 4 && rail != 0.0F && 2 * resting < count)
    {
      const double mean = std::accumulate(trace, trace + count, 0.0) / static_cast<double>(count);
      const bool   plateau = std::search_n(trace, trace + count, 3, rail) != trace + count;
      health.clipped = health.clipped || (plateau && std::abs(rail - mean) > 0.2 * health.swing);
    }
  }
  return health;
}

void
ReportChannels(const std::vector<Health> & health, const std::vector<std::size_t> & kept, ChannelReport & report)
{
  std::vector<double> swings(health.size());
  std::transform(health.begin(), health.end(), swings.begin(), [](const Health & h) { return h.swing; });
  const auto median = swings.begin() + static_cast<Offset>(swings.size() / 2);
  std::nth_element(swings.begin(), median, swings.end());
  for (std::size_t i = 0; i < health.size(); ++i)
  {
    if (health[i].swing <= 0.05 * *median)
    {
      report.dead.push_back(kept[i]);
    }
    else if (health[i].clipped)
    {
      report.saturated.push_back(kept[i]);
    }
  }
}

/** The gain of a fourth-order Butterworth filter run forwards and backwards: one half at each edge. */
std::unique_ptr<Convolution>
PlanBandPass(const PreparationSettings & settings, const TimeAxis & time)
{
  const double low = settings.lowFrequency * time.step;
  const double high = settings.highFrequency * time.step;
  if (low == 0.0 && high == 0.0)
  {
    return nullptr;
  }
  if (!(low >= 0.0 && low < 0.5 && (high > low || high == 0.0)))
  {
    Refuse("The pass band from ",
           settings.lowFrequency,
           " to ",
           settings.highFrequency,
           " MHz must rise, and begin between 0 and half the sampling rate, ",
           0.5 / time.step,
           " MHz.");
  }
  return std::make_unique<Convolution>(2 * time.count, [=](double frequency) {
    const double below = low > 0.0 ? std::pow(low / std::max(frequency, 1e-12), 8) : 0.0;
    const double above = high > 0.0 ? std::pow(frequency / high, 8) : 0.0;
    return 1.0 / ((1.0 + below) * (1.0 + above));
  });
}
} // namespace

std::vector<std::size_t>
KeptDetectors(std::size_t detectors, const std::vector<std::size_t> & skipped)
{
  std::vector<bool> isSkipped(detectors);
  for (const std::size_t index : skipped)
  {
    if (index >= detectors)
    {
      Refuse("Detector ", index, " cannot be skipped: there are ", detectors, ", counted from 0.");
    }
    isSkipped[index] = true;
  }
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < detectors; ++i)
  {
    if (!isSkipped[i])
    {
      kept.push_back(i);
    }
  }
  if (kept.empty())
  {
    Refuse("All ", detectors, " detectors are skipped, so nothing is left.");
  }
  return kept;
}

ChannelReport
PrepareTraces(const PreparationSettings & settings,
              const float *               raw,
              std::size_t                 detectors,
              const TimeAxis &            time,
              float *                     prepared,
              const Workers &             workers)
{
  const std::vector<std::size_t> kept = KeptDetectors(detectors, settings.skipped);
  const std::size_t              samples = time.count;
  const double muted = std::max(std::ceil((settings.muteBefore - time.start) / time.step - 1e-6), 0.0);
  if (!(muted < static_cast<double>(samples)))
  {
    Refuse("Muting before ", settings.muteBefore, " us leaves nothing: the recording ends at ", time.End(), " us.");
  }
  const auto                         first = static_cast<std::size_t>(muted);
  const std::unique_ptr<Convolution> bandPass = PlanBandPass(settings, time);

  std::vector<Health> health(kept.size());
  workers.For(kept.size(), [&](std::size_t i, unsigned) {
    float * trace = prepared + i * samples;
    std::fill_n(trace, first, 0.0F);
    std::copy(raw + kept[i] * samples + first, raw + (kept[i] + 1) * samples, trace + first);
    health[i] = Examine(trace + first, samples - first);
  });
  RequireFiniteTraces(prepared, kept.size(), samples, workers, kept);
  ChannelReport report;
  ReportChannels(health, kept, report);
  workers.Report(0.3);

  report.offsets = FindOffsets(
    settings.baseline, prepared, kept.size(), time, first, settings.wave <= WaveModel::Cylindrical, workers);
  workers.For(kept.size(), [&](std::size_t i, unsigned) {
    float * trace = prepared + i * samples;
    if (const double offset = report.offsets[i]; offset != 0.0 || settings.invert)
    {
      const double sign = settings.invert ? -1.0 : 1.0;
      std::transform(trace + first, trace + samples, trace + first, [=](float value) {
        return static_cast<float>(sign * (value - offset));
      });
    }
    if (bandPass)
    {
      bandPass->Apply(trace, { 0, samples }, trace, { 0, samples }, false);
    }
  });
  workers.Report(1.0);
  return report;
}
} // namespace itk::pat
