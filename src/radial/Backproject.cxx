#include "core/Grids.h"
#include "radial/Kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radial/Backproject.cxx"
#include <hwy/foreach_target.h>
// Highway needs the header above to come first.
#include "radial/Distance-inl.h"

#include <hwy/cache_control.h>

HWY_BEFORE_NAMESPACE();
namespace itk::pat::HWY_NAMESPACE
{
// A vector holds a small tile of pixels. Their distances to one detector span fewer table entries than the vector has
// lanes, so one load and one register permute stand in for a gather.
constexpr std::size_t TileWidth = Width >= 8 ? 4 : (Width == 4 ? 2 : 1);
constexpr std::size_t TileHeight = Width / TileWidth;
constexpr std::size_t MostTiles = BlockPixels / Width + Width;
constexpr std::size_t LongestSide = 64;

class TiledBlock
{
public:
  explicit TiledBlock(const Block & block)
    : m_Block(block)
    , m_Tiles{ DivideUp(block.size[0], TileWidth), DivideUp(block.size[1], TileHeight), block.size[2] }
    , m_HalfSpan(static_cast<float>(
        0.5 * std::hypot((TileWidth - 1) * block.spacing[0], (TileHeight - 1) * block.spacing[1]) + 0.08))
  {
    for (std::size_t lane = 0; lane < Width; ++lane)
    {
      for (std::size_t tile = 0; tile < m_Tiles[0]; ++tile)
      {
        m_X[tile * Width + lane] = PixelCoordinate(block, 0, tile * TileWidth + lane % TileWidth);
      }
      for (std::size_t tile = 0; tile < m_Tiles[1]; ++tile)
      {
        m_Y[tile * Width + lane] = PixelCoordinate(block, 1, tile * TileHeight + lane / TileWidth);
      }
    }
    for (std::size_t z = 0; z < m_Tiles[2]; ++z)
    {
      m_Z[z] = PixelCoordinate(block, 2, z);
    }
    ForEachIndex(m_Tiles, [&](const Extent & tile, std::size_t n) {
      m_Centers[0][n] = 0.5F * (m_X[tile[0] * Width] + m_X[tile[0] * Width + Width - 1]);
      m_Centers[1][n] = 0.5F * (m_Y[tile[1] * Width] + m_Y[tile[1] * Width + Width - 1]);
      m_Centers[2][n] = m_Z[tile[2]];
    });
  }

  [[nodiscard]] bool
  FitsOneVector() const
  {
    return 2.0F * m_HalfSpan + 1.0F <= static_cast<float>(Width);
  }

  /** Calls visit(pixel of the image, its sum in the block) for the pixels that exist. */
  template <typename TVisitor>
  void
  Exchange(float * image, const TVisitor & visit)
  {
    const auto & [first, size, gridSize, spacing] = m_Block;
    for (std::size_t z = 0; z < size[2]; ++z)
    {
      for (std::size_t y = 0; y < size[1]; ++y)
      {
        float * row = image + Flatten({ first[0], first[1] + y, first[2] + z }, gridSize);
        float * sums = &m_Sums[(z * m_Tiles[1] + y / TileHeight) * m_Tiles[0] * Width + y % TileHeight * TileWidth];
        for (std::size_t x = 0; x < size[0]; ++x)
        {
          visit(row[x], sums[x / TileWidth * Width + x % TileWidth]);
        }
      }
    }
  }

  /** Asks for the part of a detector's table that the block will read. */
  void
  Prefetch(const KernelDetector & detector, const TableLayout & layout, const float * table) const
  {
    Vec3 half;
    Vec3 offset;
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      half[axis] = 0.5 * static_cast<double>(m_Block.size[axis] - 1) * m_Block.spacing[axis];
      offset[axis] =
        static_cast<double>(m_Block.first[axis]) * m_Block.spacing[axis] + half[axis] - detector.position[axis];
    }
    const double middle = Norm(offset) - static_cast<double>(layout.first);
    const Offset end = std::min(static_cast<Offset>(middle + Norm(half)) + 16, layout.length);
    for (Offset i = std::max<Offset>(static_cast<Offset>(middle - Norm(half)), 0); i < end; i += 16)
    {
      hwy::Prefetch(table + i);
      hwy::Prefetch(table + layout.length + i);
      hwy::Prefetch(table + 2 * layout.length + i);
    }
  }

  template <bool VPermute, bool VOblique>
  void
  Add(const KernelDetector & detector, const TableLayout & layout, const float * table)
  {
    const FloatTag d;
    const Floats   px = hn::Set(d, DetectorCoordinate(m_Block, 0, detector));
    const Floats   py = hn::Set(d, DetectorCoordinate(m_Block, 1, detector));
    const Floats   pz = hn::Set(d, DetectorCoordinate(m_Block, 2, detector));
    const Floats   nx = hn::Set(d, static_cast<float>(2.0 * detector.normal[0]));
    const Floats   ny = hn::Set(d, static_cast<float>(2.0 * detector.normal[1]));
    const Floats   nz = hn::Set(d, static_cast<float>(2.0 * detector.normal[2]));
    FindWindows(px, py, pz, layout);

    const std::size_t across = m_Tiles[0];
    for (std::size_t tile = 0; tile < across; ++tile)
    {
      hn::Store(hn::Sub(hn::Load(d, &m_X[tile * Width]), px), d, &m_Dx[tile * Width]);
    }
    const float * constant = table;
    const float * linear = table + layout.length;
    const float * quadratic = table + 2 * layout.length;
    for (std::size_t z = 0, n = 0; z < m_Tiles[2]; ++z)
    {
      const Floats dz = hn::Sub(hn::Set(d, m_Z[z]), pz);
      for (std::size_t y = 0; y < m_Tiles[1]; ++y)
      {
        const Floats dy = hn::Sub(hn::Load(d, &m_Y[y * Width]), py);
        const Floats rowSquare = RowSquare(dy, dz);
        const Floats rowHeight = hn::MulAdd(ny, dy, hn::Mul(nz, dz));
        for (std::size_t x = 0; x < across; ++x, ++n)
        {
          const Floats       dx = hn::Load(d, &m_Dx[x * Width]);
          const Floats       place = DistanceBeyond(hn::MulAdd(dx, dx, rowSquare), hn::Set(d, m_WindowRadius[n]));
          const auto         entry = hn::ConvertTo(IndexTag(), place);
          const Floats       u = hn::Sub(place, hn::ConvertTo(d, entry));
          const std::int32_t window = m_Window[n];
          const auto         read = [&](const float * values) HWY_ATTR {
            if constexpr (VPermute)
            {
              return hn::TableLookupLanes(hn::LoadU(d, values + window), hn::IndicesFromVec(d, entry));
            }
            return hn::GatherIndex(d, values + window, entry);
          };
          const Floats value = hn::MulAdd(hn::MulAdd(read(quadratic), u, read(linear)), u, read(constant));
          const Floats sum = hn::Load(d, &m_Sums[n * Width]);
          hn::Store(VOblique ? hn::MulAdd(value, hn::Abs(hn::MulAdd(nx, dx, rowHeight)), sum) : hn::Add(value, sum),
                    d,
                    &m_Sums[n * Width]);
        }
      }
    }
  }

private:
  /** For each tile, the table entry just below its least distance. */
  void
  FindWindows(Floats px, Floats py, Floats pz, const TableLayout & layout)
  {
    const FloatTag d;
    const IndexTag di;
    for (std::size_t n = 0, count = Count(m_Tiles); n < count; n += Width)
    {
      const Floats dx = hn::Sub(hn::Load(d, &m_Centers[0][n]), px);
      const Floats rowSquare =
        RowSquare(hn::Sub(hn::Load(d, &m_Centers[1][n]), py), hn::Sub(hn::Load(d, &m_Centers[2][n]), pz));
      const auto least = hn::ConvertTo(di, DistanceBeyond(hn::MulAdd(dx, dx, rowSquare), hn::Set(d, m_HalfSpan)));
      const auto radius = hn::Max(least, hn::Zero(di));
      hn::Store(hn::ConvertTo(d, radius), d, &m_WindowRadius[n]);
      hn::Store(hn::Sub(radius, hn::Set(di, static_cast<std::int32_t>(layout.first))), di, &m_Window[n]);
    }
  }

  alignas(64) std::array<float, BlockPixels> m_Sums{};
  alignas(64) std::array<float, LongestSide / TileWidth * Width> m_X{};
  alignas(64) std::array<float, LongestSide / TileWidth * Width> m_Dx{};
  alignas(64) std::array<float, LongestSide / TileHeight * Width> m_Y{};
  alignas(64) std::array<std::array<float, MostTiles>, 3> m_Centers{};
  alignas(64) std::array<float, MostTiles> m_WindowRadius{};
  alignas(64) std::array<std::int32_t, MostTiles> m_Window{};
  std::array<float, LongestSide> m_Z{};
  const Block &                  m_Block;
  Extent                         m_Tiles;
  float                          m_HalfSpan; /**< From a tile's centre to its corners, with room for rounding. */
};

void
Backproject(const Block &                       block,
            const std::vector<KernelDetector> & detectors,
            const TableLayout &                 layout,
            const float *                       tables,
            bool                                oblique,
            float *                             image)
{
  TiledBlock tiled(block);
  const auto permuted = oblique ? &TiledBlock::Add<true, true> : &TiledBlock::Add<true, false>;
  const auto gathered = oblique ? &TiledBlock::Add<false, true> : &TiledBlock::Add<false, false>;
  const auto add = tiled.FitsOneVector() ? permuted : gathered;

  tiled.Exchange(image, [](const float & pixel, float & sum) { sum = pixel; });
  for (std::size_t i = 0; i < detectors.size(); ++i)
  {
    const float * table = tables + 3 * layout.length * i;
    if (i + 1 < detectors.size())
    {
      tiled.Prefetch(detectors[i + 1], layout, table + 3 * layout.length);
    }
    (tiled.*add)(detectors[i], layout, table);
  }
  tiled.Exchange(image, [](float & pixel, const float & sum) { pixel = sum; });
}
} // namespace itk::pat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace itk::pat
{
HWY_EXPORT(Backproject);

void
BackprojectBlock(const Block &                       block,
                 const std::vector<KernelDetector> & detectors,
                 const TableLayout &                 layout,
                 const float *                       tables,
                 bool                                oblique,
                 float *                             image)
{
  HWY_DYNAMIC_DISPATCH(Backproject)(block, detectors, layout, tables, oblique, image);
}

std::vector<Block>
SplitIntoBlocks(const Extent & gridSize, const Vec3 & spacing)
{
  const Extent       most = BlockSize(gridSize);
  std::vector<Block> blocks;
  ForEachIndex({ DivideUp(gridSize[0], most[0]), DivideUp(gridSize[1], most[1]), DivideUp(gridSize[2], most[2]) },
               [&](const Extent & index, std::size_t) {
                 Block block{ {}, {}, gridSize, spacing };
                 for (unsigned axis = 0; axis < 3; ++axis)
                 {
                   block.first[axis] = index[axis] * most[axis];
                   block.size[axis] = std::min(most[axis], gridSize[axis] - block.first[axis]);
                 }
                 blocks.push_back(block);
               });
  return blocks;
}
} // namespace itk::pat
#endif
