#include "method/Conditioning.h"

#include "method/Damping.h"

#include <algorithm>
#include <memory>

namespace itk::pat
{
Conditioning::Conditioning(const Acquisition & acquisition, const Grid & grid, const MethodSettings & settings)
  : m_SampleCount(acquisition.SampleCount())
  , m_FramesAtOnce(FramesAtOnce(acquisition.surface.positions.size(), acquisition.time.count, grid))
{
  if (acquisition.transducer.Filters())
  {
    m_Deconvolution.emplace(acquisition);
    if (!settings.regularization.HasPenalty())
    {
      m_DampingRule = [=](const Deconvolution & filter, const float * traces) {
        return ChooseDamping(acquisition, grid, filter, traces);
      };
    }
    m_ChangesTraces = m_DampingRule || !acquisition.transducer.impulseResponse.empty(); // a Gaussian band has no phase
  }
  if (acquisition.medium.Attenuates())
  {
    m_Compensation.emplace(acquisition, grid);
    m_ChangesTraces = true;
  }
}

RadialBlur
Conditioning::BlurLeft() const
{
  return m_Deconvolution && !m_DampingRule ? m_Deconvolution->GainLeft() : nullptr;
}

ImageReport
Conditioning::Condition(const float *         traces,
                        std::optional<double> damping,
                        float *               conditioned,
                        const Workers &       workers) const
{
  ImageReport report;
  if (m_Deconvolution)
  {
    if (m_DampingRule)
    {
      report.damping = damping ? *damping : m_DampingRule(*m_Deconvolution, traces);
    }
    const auto filter = m_DampingRule ? m_Deconvolution->Wiener(report.damping) : m_Deconvolution->PhaseOnly();
    m_Deconvolution->Apply(filter, traces, conditioned, workers);
    traces = conditioned;
  }
  if (m_Compensation)
  {
    // The damping that is given and reported is the transducer's, if that has one.
    const double used = m_Compensation->Apply(traces, m_DampingRule ? std::nullopt : damping, conditioned, workers);
    report.damping = m_DampingRule ? report.damping : used;
  }
  return report;
}

void
Conditioning::Backproject(const WaveOperator &       waves,
                          const std::vector<Frame> & frames,
                          std::optional<double>      damping,
                          const Grid &               part,
                          const Workers &            workers,
                          double                     share,
                          const Finish &             finish) const
{
  if (!m_ChangesTraces)
  {
    ImageReport report;
    report.projector = waves.UsedProjector();
    waves.Backproject(
      frames, part, workers, share, [&](std::size_t n, const Workers & rest) { finish(n, report, rest); });
    return;
  }
  // Only as many frames are held as are backprojected together.
  const std::size_t most = 2 * frames.size() >= m_FramesAtOnce ? std::min(m_FramesAtOnce, frames.size()) : 1;
  const std::unique_ptr<float[]> conditioned(new float[most * m_SampleCount]); // NOLINT(*-c-arrays): Condition fills it
  for (std::size_t first = 0; first < frames.size(); first += most)
  {
    std::vector<Frame>       group;
    std::vector<ImageReport> reports;
    for (std::size_t n = first; n < std::min(first + most, frames.size()); ++n)
    {
      float * own = &conditioned[group.size() * m_SampleCount];
      reports.push_back(Condition(frames[n].traces, damping, own, workers));
      reports.back().projector = waves.UsedProjector();
      group.push_back({ own, frames[n].image });
    }
    waves.Backproject(
      group, part, workers.Items(first, group.size(), frames.size()), share, [&](std::size_t n, const Workers & rest) {
        finish(first + n, reports[n], rest);
      });
  }
}
} // namespace itk::pat
