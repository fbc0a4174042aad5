#include "core/Grids.h"
#include "radial/Kernels.h"
#include "trace/BandMatrix.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radial/Splat.cxx"
#include <hwy/foreach_target.h>
// Highway needs the header above to come first.
#include "radial/Distance-inl.h"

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

void
Splat(const Block &                       block,
      const std::vector<KernelDetector> & detectors,
      const TableLayout &                 layout,
      const float *                       image,
      float *                             bins)
{
  const FloatTag                                           d;
  const hn::RebindToUnsigned<FloatTag>                     du;
  alignas(64) std::array<std::array<float, PanelWidth>, 3> positions{};
  alignas(64) std::array<std::int32_t, PanelWidth>         firstBins{};
  alignas(64) std::array<float, Strip * Width>             columnSquares{};
  std::array<Deposit, Delay>                               deposits{};
  std::size_t                                              made = 0;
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

        for (std::size_t x = 0; x < width; ++x)
        {
          if (row[x] != 0.0F)
          {
            const Floats square = hn::Add(hn::Load(d, &columnSquares[x * Width]), rowSquare);
            const Floats entry = Rounded::Shifted(RootLess(square, hn::Set(d, 0.5F)));
            const Floats w = hn::NegMulAdd(Rounded::AsFloats(entry), Rounded::AsFloats(entry), square);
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
           float *                             bins)
{
  HWY_DYNAMIC_DISPATCH(Splat)(block, detectors, layout, image, bins);
}
} // namespace itk::pat
#endif
