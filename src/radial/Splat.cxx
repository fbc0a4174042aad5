#include "core/Grids.h"
#include "radial/Kernels.h"
#include "trace/BandMatrix.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radial/Splat.cxx"
#include <hwy/foreach_target.h>
// Highway needs the header above to come first.
#include "radial/Paths-inl.h"

HWY_BEFORE_NAMESPACE();
namespace itk::pat::HWY_NAMESPACE
{
// A vector holds one pixel's distances to several detectors. Each lane adds to its own detector's bins, so no sum
// waits for the one before it, and a pixel that is zero costs nothing.

/** Pixels are taken in strips this wide, whose bins stay in the first-level cache. */
constexpr std::size_t Strip = 16;

/** A deposit waits for this many pixels, so that finding one overlaps with adding another. */
constexpr std::size_t Delay = 4;

/** What one pixel adds to the bins of Width detectors, and where. */
struct alignas(64) Deposit
{
  std::array<float, 4 * Width>     moments;
  std::array<std::uint32_t, Width> targets;

  /** Turns three vectors into a bin's four floats for each lane, with shuffles that stay within 128 bits. */
  HWY_INLINE void
  Set(Floats zeroth, Floats first, Floats second)
  {
    const FloatTag d;
#if HWY_TARGET == HWY_SCALAR
    hn::StoreInterleaved4(zeroth, first, second, second, d, moments.data());
#else
    const hn::Repartition<double, FloatTag> pairs;
    const auto                              store = [&](Floats front, Floats back, std::size_t n) HWY_ATTR {
      hn::Store(hn::BitCast(d, hn::InterleaveLower(pairs, hn::BitCast(pairs, front), hn::BitCast(pairs, back))),
                d,
                &moments[n * Width]);
      hn::Store(hn::BitCast(d, hn::InterleaveUpper(pairs, hn::BitCast(pairs, front), hn::BitCast(pairs, back))),
                d,
                &moments[(n + 1) * Width]);
    };
    store(hn::InterleaveLower(d, zeroth, first), hn::InterleaveLower(d, second, second), 0);
    store(hn::InterleaveUpper(d, zeroth, first), hn::InterleaveUpper(d, second, second), 2);
#endif
  }

  HWY_INLINE void
  AddTo(float * bins) const
  {
    const hn::CappedTag<float, 4> bin;
    HWY_UNROLL(16)
    for (std::size_t lane = 0; lane < Width; ++lane)
    {
      float * target = bins + targets[lane];
      for (std::size_t part = 0; part < 4; part += hn::MaxLanes(bin))
      {
        hn::StoreU(
          hn::Add(hn::LoadU(bin, target + part), hn::Load(bin, &moments[lane % 4 * Width + lane / 4 * 4 + part])),
          bin,
          target + part);
      }
    }
  }
};

/** The delays of Width detectors along a strip, between two rows of nodes. */
class StripDelays
{
public:
  /** Prepares the row at `first` of the block, for the detectors from `lane` of the panel on. */
  HWY_INLINE void
  MoveTo(const Block & block, const Paths & paths, const Extent & first, std::size_t width, std::size_t lane)
  {
    const FloatTag d;
    const Between  row(paths, block, 1, first[1]);
    m_ShareY = row.share;
    if (row.share != 0.0F) // else a new band begins, as it does at the top of every block
    {
      return;
    }
    const DelayTable & table = *paths.delays;
    const Between      slice(paths, block, 2, first[2]);
    const Between      left(paths, block, 0, first[0]);
    const float *      nodes =
      &table.values[table.Place(paths.firstDetector + lane, Flatten({ left.node, row.node, slice.node }, table.nodes))];
    const auto at = [&](std::size_t x, std::size_t y) HWY_ATTR {
      const float * node = nodes + (y * table.nodes[0] + x) * PanelWidth;
      const Floats  own = hn::LoadU(d, node);
      return hn::Add(own, hn::Mul(hn::Set(d, slice.share), hn::Sub(hn::LoadU(d, node + SliceStride(table)), own)));
    };
    const std::size_t cell = table.cell[0];
    const float       perPixel = 1.0F / static_cast<float>(cell);
    for (std::size_t node = 0; node * cell < width; ++node)
    {
      const std::array<Floats, 4> corners{ at(node, 0), at(node + 1, 0), at(node, 1), at(node + 1, 1) };
      for (std::size_t x = 0; x < cell; ++x)
      {
        const Floats share = hn::Set(d, static_cast<float>(x) * perPixel);
        const Floats top = Blend(corners[0], corners[1], share);
        hn::Store(top, d, &m_Top[(node * cell + x) * Width]);
        hn::Store(hn::Sub(Blend(corners[2], corners[3], share), top), d, &m_Rise[(node * cell + x) * Width]);
      }
    }
  }

  [[nodiscard]] HWY_INLINE Floats
  At(std::size_t x) const
  {
    const FloatTag d;
    return hn::MulAdd(hn::Set(d, m_ShareY), hn::Load(d, &m_Rise[x * Width]), hn::Load(d, &m_Top[x * Width]));
  }

private:
  static_assert(Strip % MostCell == 0, "A strip holds whole cells.");

  alignas(64) std::array<float, Strip * Width> m_Top{};
  alignas(64) std::array<float, Strip * Width> m_Rise{};
  float m_ShareY = 0.0F;
};

template <bool VDelayed>
HWY_NOINLINE void
SplatPanel(const Block &                       block,
           const std::vector<KernelDetector> & detectors,
           const TableLayout &                 layout,
           const float *                       image,
           float *                             bins,
           const Paths &                       paths)
{
  [[maybe_unused]] std::conditional_t<VDelayed, StripDelays, int> delays{};
  const FloatTag                                                  d;
  const hn::RebindToUnsigned<FloatTag>                            du;
  alignas(64) std::array<std::array<float, PanelWidth>, 3>        positions{};
  alignas(64) std::array<std::int32_t, PanelWidth>                firstBins{};
  alignas(64) std::array<float, Strip * Width>                    columnSquares{};
  std::array<Deposit, Delay>                                      deposits{};
  std::size_t                                                     made = 0;
  for (std::size_t i = 0; i < PanelWidth; ++i)
  {
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      positions[axis][i] = DetectorCoordinate(block, axis, detectors[i]);
    }
    firstBins[i] = static_cast<std::int32_t>(static_cast<Offset>(i) * layout.length - layout.first);
  }

  const std::size_t strips = DivideUp(block.size[0], Strip);
  for (std::size_t part = 0; part < strips * PanelWidth / Width; ++part)
  {
    const std::size_t left = part % strips * Strip;
    const std::size_t lane = part / strips * Width;
    const std::size_t width = std::min(Strip, block.size[0] - left);
    const auto        offset = [&](unsigned axis, std::size_t index) HWY_ATTR {
      return hn::Sub(hn::Set(d, PixelCoordinate(block, axis, index)), hn::Load(d, &positions[axis][lane]));
    };
    const auto first = hn::Load(IndexTag(), &firstBins[lane]);
    for (std::size_t x = 0; x < width; ++x)
    {
      hn::Store(hn::Mul(offset(0, left + x), offset(0, left + x)), d, &columnSquares[x * Width]);
    }
    for (std::size_t z = 0; z < block.size[2]; ++z)
    {
      const Floats dz = offset(2, z);
      for (std::size_t y = 0; y < block.size[1]; ++y)
      {
        const Floats  rowSquare = RowSquare(offset(1, y), dz);
        const float * row =
          image + Flatten({ block.first[0] + left, block.first[1] + y, block.first[2] + z }, block.gridSize);
        if constexpr (VDelayed)
        {
          delays.MoveTo(block, paths, { left, y, z }, width, lane);
        }
        for (std::size_t x = 0; x < width; ++x)
        {
          if (row[x] != 0.0F)
          {
            const Floats square = hn::Add(hn::Load(d, &columnSquares[x * Width]), rowSquare);
            const auto [entry, w] = [&]() HWY_ATTR {
              if constexpr (VDelayed)
              {
                return ArrivalAfter(RootLess(square, hn::Zero(d)), delays.At(x));
              }
              else
              {
                return ArrivalAt(square);
              }
            }();
            const Floats value = hn::Set(d, row[x]);
            Deposit &    deposit = *Opaque(&deposits[made++ % Delay]);
            deposit.AddTo(bins);
            hn::Store(hn::BitCast(du, hn::ShiftLeft<2>(hn::Add(Rounded::AsIntegers(entry), first))),
                      du,
                      deposit.targets.data());
            deposit.Set(value, hn::Mul(value, w), hn::Mul(hn::Mul(value, w), w));
          }
        }
      }
    }
  }
  for (const Deposit & deposit : deposits)
  {
    deposit.AddTo(bins);
  }
}

void
Splat(const Block &                       block,
      const std::vector<KernelDetector> & detectors,
      const TableLayout &                 layout,
      const float *                       image,
      float *                             bins,
      const Paths &                       paths)
{
  (paths.delays != nullptr ? SplatPanel<true> : SplatPanel<false>)(block, detectors, layout, image, bins, paths);
}
} // namespace itk::pat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace itk::pat
{
HWY_EXPORT(Splat);

void
SplatBlock(const Block &                       block,
           const std::vector<KernelDetector> & detectors,
           const TableLayout &                 layout,
           const float *                       image,
           float *                             bins,
           const Paths &                       paths)
{
  HWY_DYNAMIC_DISPATCH(Splat)(block, detectors, layout, image, bins, paths);
}
} // namespace itk::pat
#endif
