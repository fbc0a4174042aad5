#include "prepare/Preparation.h"

#include "core/Finite.h"
#include "core/Math.h"
#include "core/Refuse.h"
#include "prepare/Baseline.h"
#include "trace/Phase.h"

#include <algorithm>
#include <array>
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

/** In independent lanes, which the compiler turns into vectors. */
std::pair<float, float>
LeastAndGreatest(const float * trace, std::size_t count)
{
  constexpr std::size_t    Lanes = 32;
  std::array<float, Lanes> low{};
  low.fill(trace[0]);
  std::array<float, Lanes> high = low;
  for (std::size_t first = 0; first < count; first += Lanes)
  {
    for (std::size_t lane = 0, lanes = std::min(Lanes, count - first); lane < lanes; ++lane)
    {
      const float value = trace[first + lane];
      low[lane] = value < low[lane] ? value : low[lane];
      high[lane] = value > high[lane] ? value : high[lane];
    }
  }
  return { *std::min_element(low.begin(), low.end()), *std::max_element(high.begin(), high.end()) };
}

/** True if the trace stays at `rail` for three samples, and meets it at a corner. A smooth peak also stays at one value
 * if it is coarsely quantised, but leaves it by few of the trace's least steps. */
bool
HasFlatTop(const float * trace, std::size_t count, float rail)
{
  const float * end = trace + count;
  float         leastStep = HUGE_VALF;
  for (std::size_t j = 1; j < count; ++j)
  {
    const float step = std::abs(trace[j] - trace[j - 1]);
    leastStep = step > 0.0F ? std::min(leastStep, step) : leastStep;
  }
  for (const float * top = std::search_n(trace, end, 3, rail); top != end;)
  {
    const float * after = std::find_if(top, end, [rail](float value) { return value != rail; });
    if (std::max(std::abs(*(top == trace ? top : top - 1) - rail), std::abs(*std::min(after, end - 1) - rail)) >
        4.5F * leastStep)
    {
      return true;
    }
    top = std::search_n(after, end, 3, rail);
  }
  return false;
}

/** A channel is clipped if it rests at a value that is far out and that it never exceeds. */
Health
Examine(const float * trace, std::size_t count)
{
  const auto [low, high] = LeastAndGreatest(trace, count);
  Health health{ static_cast<double>(high) - low, false };
  for (const float rail : { low, high })
  {
    const std::size_t resting = std::accumulate(
      trace, trace + count, 0U, [rail](unsigned sum, float value) { return sum + (value == rail ? 1 : 0); });
    if (resting >= 4 && rail != 0.0F && 2 * resting < count)
    {
      const double mean = std::accumulate(trace, trace + count, 0.0) / static_cast<double>(count);
      health.clipped = health.clipped || (std::abs(rail - mean) > 0.2 * health.swing && HasFlatTop(trace, count, rail));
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

/** The gain is that of a fourth-order Butterworth filter run forwards and backwards: one half at each edge. */
std::unique_ptr<Convolution>
PlanFilter(const PreparationSettings & settings, const SampleTimes & time)
{
  const double low = settings.lowFrequency * time.step;
  const double high = settings.highFrequency * time.step;
  const double phase = std::remainder(settings.phase, 360.0);
  if (low == 0.0 && high == 0.0 && phase == 0.0)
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
  const auto gain = [=](double frequency) {
    const double below = low > 0.0 ? std::pow(low / std::max(frequency, 1e-12), 8) : 0.0;
    const double above = high > 0.0 ? std::pow(frequency / high, 8) : 0.0;
    return 1.0 / ((1.0 + below) * (1.0 + above));
  };
  const std::vector<double> kernel = phase == 0.0 ? std::vector{ 1.0 } : PhaseKernel(phase, time.count);
  return std::make_unique<Convolution>(2 * time.count, gain, kernel, kernel.size() / 2);
}

std::size_t
CountMuted(double before, const SampleTimes & time)
{
  const double muted = std::max(std::ceil((before - time.start) / time.step - 1e-6), 0.0);
  if (!(muted < static_cast<double>(time.count)))
  {
    Refuse("Muting before ", before, " us leaves nothing: the recording ends at ", time.End(), " us.");
  }
  return static_cast<std::size_t>(muted);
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

Preparation::Preparation(const PreparationSettings & settings, std::size_t detectors, const SampleTimes & time)
  : m_Settings(settings)
  , m_Time(time)
  , m_Kept(KeptDetectors(detectors, settings.skipped))
  , m_Muted(CountMuted(settings.muteBefore, time))
  , m_Filter(PlanFilter(settings, time))
{}

ChannelReport
Preparation::Apply(const float * raw, float * prepared, const Workers & workers) const
{
  const std::size_t   samples = m_Time.count;
  std::vector<Health> health(m_Kept.size());
  workers.For(m_Kept.size(), [&](std::size_t i, unsigned) {
    float * trace = prepared + i * samples;
    std::fill_n(trace, m_Muted, 0.0F);
    std::copy(raw + m_Kept[i] * samples + m_Muted, raw + (m_Kept[i] + 1) * samples, trace + m_Muted);
    health[i] = Examine(trace + m_Muted, samples - m_Muted);
  });
  RequireFiniteTraces(prepared, m_Kept.size(), samples, workers, m_Kept);
  ChannelReport report;
  ReportChannels(health, m_Kept, report);
  workers.Report(0.3);

  const std::vector<Line> baselines = FindBaselines(
    m_Settings.baseline, prepared, m_Kept.size(), m_Time, m_Muted, m_Settings.wave <= WaveModel::Cylindrical, workers);
  for (const Line & baseline : baselines)
  {
    report.offsets.push_back(baseline.At(0.5 * static_cast<double>(samples - 1) - static_cast<double>(m_Muted)));
    report.slopes.push_back(baseline.slope / m_Time.step);
  }
  workers.For(m_Kept.size(), [&](std::size_t i, unsigned) {
    float * trace = prepared + i * samples;
    if (const Line baseline = baselines[i]; baseline.start != 0.0 || baseline.slope != 0.0 || m_Settings.invert)
    {
      const double sign = m_Settings.invert ? -1.0 : 1.0;
      float *      judged = trace + m_Muted;
      for (int j = 0, count = static_cast<int>(samples - m_Muted); j < count; ++j) // an int converts in vectors
      {
        judged[j] = static_cast<float>(sign * (judged[j] - baseline.At(j)));
      }
    }
    if (m_Filter)
    {
      m_Filter->Apply(trace, { 0, samples }, trace, { 0, samples }, false);
    }
  });
  workers.Report(1.0);
  return report;
}
} // namespace itk::pat
