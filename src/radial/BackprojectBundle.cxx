#include "core/Grids.h"
#include "radial/Kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radial/BackprojectBundle.cxx"
#include <hwy/foreach_target.h>
// Highway needs the header above to come first.
#include "radial/Distance-inl.h"

// A vector holds one pixel of several frames. They share the distance, and a table entry is a plain load.

HWY_BEFORE_NAMESPACE();
namespace itk::pat::HWY_NAMESPACE
{
/** Some rows of a strip of pixels, and where they fall in the tables of a few detectors. */
template <std::size_t VDetectors, bool VOblique>
class Strip
{
public:
  static constexpr std::size_t Columns = 16;
  static constexpr std::size_t Rows = 8;

  Strip(const Block & block, const KernelDetector * detectors, Offset firstEntry, std::size_t left)
    : m_Block(block)
    , m_FirstEntry(static_cast<std::int32_t>(firstEntry))
  {
    for (std::size_t k = 0; k < VDetectors; ++k)
    {
      for (unsigned axis = 0; axis < 3; ++axis)
      {
        m_Position[k][axis] = DetectorCoordinate(block, axis, detectors[k]);
        m_Normal[k][axis] = static_cast<float>(detectors[k].normal[axis]);
      }
      for (std::size_t x = 0; x < Columns; ++x)
      {
        m_Dx[k][x] = PixelCoordinate(block, 0, left + x) - m_Position[k][0];
      }
    }
  }

  HWY_INLINE void
  Locate(std::size_t row, std::size_t y, std::size_t z)
  {
    const FloatTag d;
    for (std::size_t k = 0; k < VDetectors; ++k)
    {
      const Floats dy = hn::Set(d, PixelCoordinate(m_Block, 1, y) - m_Position[k][1]);
      const Floats dz = hn::Set(d, PixelCoordinate(m_Block, 2, z) - m_Position[k][2]);
      const Floats across = RowSquare(dy, dz);
      for (std::size_t x = 0, n = row * Columns; x < Columns; x += Width, n += Width)
      {
        const Floats dx = hn::Load(d, &m_Dx[k][x]);
        const Floats square = hn::Add(hn::Mul(dx, dx), across);
        const Floats entry = Rounded::Shifted(RootLess(square, hn::Set(d, 0.5F)));
        const Floats knot = Rounded::AsFloats(entry);
        hn::Store(hn::NegMulAdd(knot, knot, square), d, &m_W[k][n]);
        const auto index = hn::Sub(Rounded::AsIntegers(entry), hn::Set(IndexTag(), m_FirstEntry));
        hn::Store(hn::Mul(index, hn::Set(IndexTag(), EntrySize)), IndexTag(), &m_Entry[k][n]);
        if constexpr (VOblique)
        {
          const Floats rest = hn::MulAdd(hn::Set(d, m_Normal[k][1]), dy, hn::Mul(hn::Set(d, m_Normal[k][2]), dz));
          hn::Store(hn::Abs(hn::Add(hn::Mul(hn::Set(d, m_Normal[k][0]), dx), rest)), d, &m_Height[k][n]);
        }
      }
    }
  }

  HWY_INLINE void
  Add(std::size_t row, std::size_t columns, const std::array<const float *, VDetectors> & tables, float * sums) const
  {
    const hn::CappedTag<float, HWY_HAVE_SCALABLE ? 4 : BundleWidth> d;
    for (std::size_t n = row * Columns; n < row * Columns + columns; ++n, sums += BundleWidth)
    {
      for (std::size_t frame = 0; frame < BundleWidth; frame += hn::MaxLanes(d))
      {
        auto sum = hn::LoadU(d, sums + frame);
        HWY_UNROLL(4)
        for (std::size_t k = 0; k < VDetectors; ++k)
        {
          const float * entry = tables[k] + m_Entry[k][n] + frame;
          const auto    w = hn::Set(d, m_W[k][n]);
          const auto    slope = hn::MulAdd(hn::LoadU(d, entry + 2 * BundleWidth), w, hn::LoadU(d, entry + BundleWidth));
          const auto    value = hn::MulAdd(slope, w, hn::LoadU(d, entry));
          sum = VOblique ? hn::MulAdd(value, hn::Set(d, m_Height[k][n]), sum) : hn::Add(value, sum);
        }
        hn::StoreU(sum, d, sums + frame);
      }
    }
  }

private:
  static constexpr std::int32_t EntrySize = 3 * BundleWidth;

  template <typename TValue, std::size_t VLength>
  using ForEach = std::array<std::array<TValue, VLength>, VDetectors>;

  alignas(64) ForEach<float, Columns> m_Dx{};
  alignas(64) ForEach<std::int32_t, Rows * Columns> m_Entry{};
  alignas(64) ForEach<float, Rows * Columns> m_W{};
  alignas(64) ForEach<float, Rows * Columns> m_Height{};
  ForEach<float, 3> m_Position{};
  ForEach<float, 3> m_Normal{};
  const Block &     m_Block;
  std::int32_t      m_FirstEntry;
};

template <std::size_t VDetectors, bool VOblique>
HWY_NOINLINE HWY_FLATTEN void
AddDetectors(const Block &          block,
             const KernelDetector * detectors,
             const TableLayout &    layout,
             const float *          tables,
             float *                sums)
{
  using StripType = Strip<VDetectors, VOblique>;
  std::array<const float *, VDetectors> own{};
  for (std::size_t k = 0; k < VDetectors; ++k)
  {
    own[k] = tables + 3 * BundleWidth * layout.length * k;
  }
  for (std::size_t left = 0; left < block.size[0]; left += StripType::Columns)
  {
    StripType         strip(block, detectors, layout.first, left);
    const std::size_t columns = std::min(StripType::Columns, block.size[0] - left);
    for (std::size_t z = 0; z < block.size[2]; ++z)
    {
      for (std::size_t top = 0; top < block.size[1]; top += StripType::Rows)
      {
        const std::size_t rows = std::min(StripType::Rows, block.size[1] - top);
        for (std::size_t row = 0; row < rows; ++row)
        {
          strip.Locate(row, top + row, z);
        }
        for (std::size_t row = 0; row < rows; ++row)
        {
          strip.Add(row, columns, own, sums + BundleWidth * Flatten({ left, top + row, z }, block.size));
        }
      }
    }
  }
}

void
BackprojectFrames(const Block &                       block,
                  const std::vector<KernelDetector> & detectors,
                  const TableLayout &                 layout,
                  const float *                       tables,
                  bool                                oblique,
                  float *                             sums)
{
  constexpr std::size_t Group = 4;
  for (std::size_t i = 0; i < detectors.size();)
  {
    const bool whole = i + Group <= detectors.size();
    const auto add = whole ? (oblique ? AddDetectors<Group, true> : AddDetectors<Group, false>)
                           : (oblique ? AddDetectors<1, true> : AddDetectors<1, false>);
    add(block, &detectors[i], layout, tables + 3 * BundleWidth * layout.length * i, sums);
    i += whole ? Group : 1;
  }
}
} // namespace itk::pat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace itk::pat
{
HWY_EXPORT(BackprojectFrames);

void
BackprojectBundle(const Block &                       block,
                  const std::vector<KernelDetector> & detectors,
                  const TableLayout &                 layout,
                  const float *                       tables,
                  bool                                oblique,
                  float *                             sums)
{
  HWY_DYNAMIC_DISPATCH(BackprojectFrames)(block, detectors, layout, tables, oblique, sums);
}
} // namespace itk::pat
#endif
