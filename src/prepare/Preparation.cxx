#include "prepare/Preparation.h"

#include "core/Finite.h"
#include "core/Math.h"
#include "core/Refuse.h"
#include "prepare/Baseline.h"
#include "trace/Phase.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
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
Preparation::Apply(const float *             raw,
                   const std::vector<Vec3> * positions,
                   float *                   prepared,
                   const Workers &           workers) const
{
  const std::size_t samples = m_Time.count;
  workers.For(m_Kept.size(), [&](std::size_t i, unsigned) {
    float * trace = prepared + i * samples;
    std::fill_n(trace, m_Muted, 0.0F);
    std::copy(raw + m_Kept[i] * samples + m_Muted, raw + (m_Kept[i] + 1) * samples, trace + m_Muted);
  });
  RequireFiniteTraces(prepared, m_Kept.size(), samples, workers, m_Kept);
  const Sinogram sinogram{ prepared, m_Kept.size(), m_Time };
  ChannelReport  report = JudgeChannels(sinogram.From(EndOfSpike(sinogram, m_Muted)), m_Kept, positions, workers);
  workers.Report(0.3);

  const std::vector<Line> baselines =
    FindBaselines(m_Settings.baseline, sinogram.From(m_Muted), m_Settings.wave <= WaveModel::Cylindrical, workers);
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
