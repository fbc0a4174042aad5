#include "trace/TraceFilter.h"

#include <cstdint>
#include <utility>

namespace itk::pat
{
namespace
{
constexpr std::size_t Panels = 4; // the input, two that the stages alternate between, and a far field's state

FarField
Transpose(const FarField & far)
{
  return { far.scatter.Transposed(), far.gather.Transposed(), far.decay, far.rank, !far.ascending };
}

void
AddFarField(const FarField & far, const float * input, float * state, float * output)
{
  if (far.gather.Rows() == 0)
  {
    return;
  }
  far.gather.Apply(input, state, false);
  const Offset links = far.decay.empty() ? 0 : static_cast<Offset>(far.decay.size()) / far.rank;
  for (Offset n = 0; n < links; ++n)
  {
    const Offset  link = far.ascending ? n : links - 1 - n;
    const float * from = state + (far.ascending ? link : link + 1) * far.rank * PanelWidth;
    float *       to = state + (far.ascending ? link + 1 : link) * far.rank * PanelWidth;
    for (Offset term = 0; term < far.rank; ++term)
    {
      const float decay = far.decay[link * far.rank + term];
      for (std::size_t i = term * PanelWidth; i < (term + 1) * PanelWidth; ++i)
      {
        to[i] += decay * from[i];
      }
    }
  }
  far.scatter.Apply(state, output, true);
}
} // namespace

TraceStage
Transpose(const TraceStage & stage)
{
  return { stage.band.Transposed(), Transpose(stage.far) };
}

TraceFilter::Scratch::Scratch(const TraceFilter & filter)
{
  Offset rows = filter.m_Bypass.gather.Rows();
  for (const TraceStage & stage : filter.m_Stages)
  {
    rows = std::max({ rows, stage.band.Rows(), stage.band.Columns(), stage.far.gather.Rows() });
  }
  m_PanelSize = (rows + BandMatrix::GroupRows) * PanelWidth;
  m_Memory.resize(Panels * m_PanelSize + PanelWidth);
}

float *
TraceFilter::Scratch::Panel(std::size_t which)
{
  // Each row of a panel is to fill one cache line.
  const std::size_t excess = reinterpret_cast<std::uintptr_t>(m_Memory.data()) / sizeof(float) % PanelWidth;
  return m_Memory.data() + (PanelWidth - excess) + which * m_PanelSize;
}

TraceFilter::TraceFilter(std::vector<TraceStage> stages, FarField bypass)
  : m_Stages(std::move(stages))
  , m_Bypass(std::move(bypass))
{}

TraceFilter
TraceFilter::Transposed() const
{
  std::vector<TraceStage> stages;
  for (auto stage = m_Stages.rbegin(); stage != m_Stages.rend(); ++stage)
  {
    stages.push_back(Transpose(*stage));
  }
  return TraceFilter(std::move(stages), Transpose(m_Bypass));
}

const float *
TraceFilter::Apply(Scratch & scratch) const
{
  float * current = scratch.Input();
  for (std::size_t n = 0; n < m_Stages.size(); ++n)
  {
    float * next = scratch.Panel(1 + n % 2);
    m_Stages[n].band.Apply(current, next, false);
    AddFarField(m_Stages[n].far, current, scratch.Panel(3), next);
    current = next;
  }
  AddFarField(m_Bypass, scratch.Input(), scratch.Panel(3), current);
  return current;
}
} // namespace itk::pat
