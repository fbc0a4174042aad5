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
void
Splat(const Block &                       block,
      const std::vector<KernelDetector> & detectors,
      const TableLayout &                 layout,
      const float *                       image,
      float *                             bins)
{
  const FloatTag                                           d;
  const IndexTag                                           di;
  const hn::CappedTag<float, 4>                            bin;
  constexpr std::size_t                                    LongestRow = 64;
  alignas(64) std::array<std::array<float, PanelWidth>, 3> positions{};
  alignas(64) std::array<std::int32_t, PanelWidth>         firstBins{};
  alignas(64) std::array<std::int32_t, LongestRow * Width> targets{};
  alignas(64) std::array<float, 4 * LongestRow * Width>    moments{};
  std::array<float, LongestRow>                            columns{};
  for (std::size_t i = 0; i < PanelWidth; ++i)
  {
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      positions[axis][i] = DetectorCoordinate(block, axis, detectors[i]);
    }
    firstBins[i] = static_cast<std::int32_t>(static_cast<Offset>(i) * layout.length - layout.first);
  }
  for (std::size_t x = 0; x < block.size[0]; ++x)
  {
    columns[x] = PixelCoordinate(block, 0, x);
  }

  for (std::size_t lane = 0; lane < PanelWidth; lane += Width)
  {
    const Floats px = hn::Load(d, &positions[0][lane]);
    for (std::size_t z = 0; z < block.size[2]; ++z)
    {
      const Floats dz = hn::Sub(hn::Set(d, PixelCoordinate(block, 2, z)), hn::Load(d, &positions[2][lane]));
      for (std::size_t y = 0; y < block.size[1]; ++y)
      {
        const Floats rowSquare =
          RowSquare(hn::Sub(hn::Set(d, PixelCoordinate(block, 1, y)), hn::Load(d, &positions[1][lane])), dz);
        const float * row = image + Flatten({ block.first[0], block.first[1] + y, block.first[2] + z }, block.gridSize);
        std::size_t   count = 0;
        for (std::size_t x = 0; x < block.size[0]; ++x)
        {
          if (row[x] == 0.0F)
          {
            continue;
          }
          const Floats dx = hn::Sub(hn::Set(d, columns[x]), px);
          const Floats square = hn::Add(hn::Mul(dx, dx), rowSquare);
          const Floats half = hn::Set(d, 0.5F);
          const Floats entry = Rounded::Shifted(DistanceBeyond(square, half));
          const Floats u = DistanceBeyond(square, hn::Add(Rounded::AsFloats(entry), half));
          const Floats value = hn::Set(d, row[x]);
          const Floats first = hn::Mul(value, u);
          hn::StoreInterleaved4(value, first, hn::Mul(first, u), hn::Zero(d), d, &moments[4 * count]);
          hn::Store(
            hn::ShiftLeft<2>(hn::Add(Rounded::AsIntegers(entry), hn::Load(di, &firstBins[lane]))), di, &targets[count]);
          count += Width;
        }
        for (std::size_t n = 0; n < count; n += Width)
        {
          HWY_UNROLL(16)
          for (std::size_t i = n; i < n + Width; ++i)
          {
            for (std::size_t part = 0; part < 4; part += hn::MaxLanes(bin))
            {
              float * target = bins + targets[i] + part;
              hn::StoreU(hn::Add(hn::LoadU(bin, target), hn::Load(bin, &moments[4 * i + part])), bin, target);
            }
          }
        }
      }
    }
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
