#include "trace/BandMatrix.h"

#include "core/Simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "trace/BandMatrix.cxx"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace itk::pat::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

void
MultiplyPanel(const std::vector<BandMatrix::Group> & groups,
              const float *                          weights,
              const float *                          input,
              float *                                output,
              bool                                   accumulate)
{
  const hn::CappedTag<float, PanelWidth> d;
  for (const BandMatrix::Group & group : groups)
  {
    for (std::size_t lane = 0; lane < PanelWidth; lane += hn::Lanes(d))
    {
      auto          s0 = hn::Zero(d);
      auto          s1 = s0;
      auto          s2 = s0;
      auto          s3 = s0;
      auto          s4 = s0;
      auto          s5 = s0;
      auto          s6 = s0;
      auto          s7 = s0;
      const float * w = weights + group.firstWeight;
      for (Offset column = group.columns.begin; column < group.columns.end; ++column, w += BandMatrix::GroupRows)
      {
        const auto x = hn::LoadU(d, input + column * PanelWidth + lane);
        s0 = hn::MulAdd(hn::Set(d, w[0]), x, s0);
        s1 = hn::MulAdd(hn::Set(d, w[1]), x, s1);
        s2 = hn::MulAdd(hn::Set(d, w[2]), x, s2);
        s3 = hn::MulAdd(hn::Set(d, w[3]), x, s3);
        s4 = hn::MulAdd(hn::Set(d, w[4]), x, s4);
        s5 = hn::MulAdd(hn::Set(d, w[5]), x, s5);
        s6 = hn::MulAdd(hn::Set(d, w[6]), x, s6);
        s7 = hn::MulAdd(hn::Set(d, w[7]), x, s7);
      }
      float *    out = output + lane;
      const auto store = [&](decltype(s0) sum) HWY_ATTR {
        hn::StoreU(accumulate ? hn::Add(sum, hn::LoadU(d, out)) : sum, d, out);
        out += PanelWidth;
      };
      store(s0);
      store(s1);
      store(s2);
      store(s3);
      store(s4);
      store(s5);
      store(s6);
      store(s7);
    }
    output += BandMatrix::GroupRows * PanelWidth;
  }
}
} // namespace itk::pat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace itk::pat
{
namespace
{
void
Include(Span & hull, const Span & part)
{
  if (part.Size() > 0)
  {
    hull = hull.Size() > 0 ? Span{ std::min(hull.begin, part.begin), std::max(hull.end, part.end) } : part;
  }
}
} // namespace

HWY_EXPORT(MultiplyPanel);

void
BandMatrix::Apply(const float * input, float * output, bool accumulate) const
{
  HWY_DYNAMIC_DISPATCH(MultiplyPanel)(m_Groups, m_Weights.data(), input, output, accumulate);
}

void
BandMatrix::Allocate(const std::vector<Span> & runs)
{
  RequireSimdTarget(); // every projector plans a trace filter first
  m_Groups.resize(DivideUp(m_Rows, GroupRows));
  for (Offset row = 0; row < m_Rows; ++row)
  {
    Include(m_Groups[row / GroupRows].columns, runs[row]);
  }
  std::size_t weights = 0;
  for (Group & group : m_Groups)
  {
    group.firstWeight = weights;
    weights += group.columns.Size() * GroupRows;
  }
  m_Weights.assign(weights, 0.0F);
}

BandMatrix
BandMatrix::Transposed() const
{
  std::vector<Span> runs(m_Columns);
  for (Offset row = 0; row < m_Rows; row += GroupRows)
  {
    const Span & columns = m_Groups[row / GroupRows].columns;
    for (Offset column = columns.begin; column < columns.end; ++column)
    {
      Include(runs[column], { row, std::min(row + GroupRows, m_Rows) });
    }
  }
  const auto entry = [this](Offset column, Offset row) {
    const Span & stored = m_Groups[row / GroupRows].columns;
    return column >= stored.begin && column < stored.end ? m_Weights[Place(row, column)] : 0.0F;
  };
  return { { 0, m_Columns }, { 0, m_Rows }, [&runs](Offset column) { return runs[column]; }, entry };
}
} // namespace itk::pat
#endif
