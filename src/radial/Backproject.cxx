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
// A vector holds a small tile of pixels. Their distances to one detector span a short window of the table, so a load
// and a register permute stand in for a gather. AVX-512 permutes across two registers, so there 2 x 2 tiles share a
// window.
constexpr std::size_t TileWidth = Width >= 8 ? 4 : (Width == 4 ? 2 : 1);
constexpr std::size_t TileHeight = Width / TileWidth;
constexpr std::size_t Shared = HWY_ARCH_X86 && Width == 16 ? 2 : 1;
constexpr std::size_t PatchWidth = Shared * TileWidth;
constexpr std::size_t PatchHeight = Shared * TileHeight;
constexpr std::size_t PatchPixels = PatchWidth * PatchHeight;
constexpr std::size_t MostPatches = BlockPixels / PatchPixels + Width;
constexpr std::size_t LongestSide = 64;

/** The table entries that one patch of tiles reads. */
template <bool VPermute>
class Window
{
public:
  HWY_INLINE explicit Window(const float * entries)
    : m_Entries(entries)
  {}

  HWY_INLINE Floats
  operator[](Floats shifted) const
  {
    const FloatTag d;
    if constexpr (!VPermute)
    {
      return hn::GatherIndex(d, m_Entries, Rounded::AsIntegers(shifted));
    }
#if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3 // Highway 1.0 has no name for this
    return Floats{ _mm512_permutex2var_ps(
      hn::LoadU(d, m_Entries).raw, Rounded::AsLanes(shifted).raw, hn::LoadU(d, m_Entries + Width).raw) };
#else
    return hn::TableLookupLanes(hn::LoadU(d, m_Entries), hn::IndicesFromVec(d, Rounded::AsLanes(shifted)));
#endif
  }

private:
  const float * m_Entries;
};

/** A block's sums, in patches that are ordered by column, slice and row. */
class TiledBlock
{
public:
  explicit TiledBlock(const Block & block)
    : m_Block(block)
    , m_Patches{ DivideUp(block.size[1], PatchHeight), block.size[2], DivideUp(block.size[0], PatchWidth) }
    , m_HalfSpan(static_cast<float>(
        0.5 * std::hypot((PatchWidth - 1) * block.spacing[0], (PatchHeight - 1) * block.spacing[1]) + 0.08))
  {
    for (std::size_t lane = 0; lane < Width; ++lane)
    {
      for (std::size_t tile = 0; tile < Shared * m_Patches[2]; ++tile)
      {
        m_X[tile * Width + lane] = PixelCoordinate(block, 0, tile * TileWidth + lane % TileWidth);
      }
      for (std::size_t tile = 0; tile < Shared * m_Patches[0]; ++tile)
      {
        m_Y[tile * Width + lane] = PixelCoordinate(block, 1, tile * TileHeight + lane / TileWidth);
      }
    }
    for (std::size_t z = 0; z < block.size[2]; ++z)
    {
      m_Z[z] = PixelCoordinate(block, 2, z);
    }
    ForEachIndex(m_Patches, [&](const Extent & patch, std::size_t n) {
      m_Centers[0][n] = 0.5F * (m_X[patch[2] * Shared * Width] + m_X[(patch[2] + 1) * Shared * Width - 1]);
      m_Centers[1][n] = 0.5F * (m_Y[patch[0] * Shared * Width] + m_Y[(patch[0] + 1) * Shared * Width - 1]);
      m_Centers[2][n] = m_Z[patch[1]];
    });
  }

  [[nodiscard]] bool
  FitsTheWindow() const
  {
    return 2.0F * m_HalfSpan + 1.0F <= static_cast<float>(Shared * Width);
  }

  /** Calls visit(pixel of the image, its sum in the block) for the pixels that exist. */
  template <typename TVisitor>
  void
  Exchange(float * image, const TVisitor & visit)
  {
    const auto & [first, size, gridSize, spacing] = m_Block;
    const std::size_t column = m_Patches[0] * m_Patches[1] * PatchPixels;
    for (std::size_t z = 0; z < size[2]; ++z)
    {
      for (std::size_t y = 0; y < size[1]; ++y)
      {
        float * row = image + Flatten({ first[0], first[1] + y, first[2] + z }, gridSize);
        float * sums =
          &m_Sums[(z * m_Patches[0] * Shared + y / TileHeight) * Shared * Width + y % TileHeight * TileWidth];
        for (std::size_t x = 0; x < size[0]; ++x)
        {
          visit(row[x], sums[x / PatchWidth * column + x / TileWidth % Shared * Width + x % TileWidth]);
        }
      }
    }
  }

  /** Asks for the part of a detector's table that the block will read. GCC drops a call that does nothing else. */
  HWY_INLINE void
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
    const Offset end = std::min(static_cast<Offset>(middle + Norm(half)) + 48, layout.length);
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
    const auto     normal = [&](unsigned axis)
                          HWY_ATTR { return hn::Set(d, static_cast<float>(2.0 * detector.normal[axis])); };
    FindWindows(px, py, pz, layout);

    // What depends on y and z is the same in every column.
    for (std::size_t z = 0, row = 0; z < m_Patches[1]; ++z)
    {
      const Floats dz = hn::Sub(hn::Set(d, m_Z[z]), pz);
      for (std::size_t y = 0; y < Shared * m_Patches[0]; ++y, row += Width)
      {
        const Floats dy = hn::Sub(hn::Load(d, &m_Y[y * Width]), py);
        hn::Store(RowSquare(dy, dz), d, &m_RowSquares[row]);
        if constexpr (VOblique)
        {
          hn::Store(hn::MulAdd(normal(1), dy, hn::Mul(normal(2), dz)), d, &m_RowHeights[row]);
        }
      }
    }

    const std::size_t down = m_Patches[0] * m_Patches[1];
    const Offset      length = layout.length;
    const Floats      nx = normal(0);
    for (std::size_t x = 0; x < m_Patches[2]; ++x)
    {
      const Floats         left = hn::Sub(hn::Load(d, &m_X[x * Shared * Width]), px);
      const Floats         right = hn::Sub(hn::Load(d, &m_X[((x + 1) * Shared - 1) * Width]), px);
      const std::int32_t * windows = &m_Window[x * down];
      const float *        radii = &m_WindowRadius[x * down];
      float *              sums = &m_Sums[x * down * PatchPixels];
      HWY_UNROLL(4)
      for (std::size_t n = 0; n < down; ++n, sums += PatchPixels)
      {
        const float *          entries = table + windows[n];
        const Window<VPermute> constant(entries);
        const Window<VPermute> linear(entries + length);
        const Window<VPermute> quadratic(entries + 2 * length);
        const Floats           radius = hn::Set(d, radii[n]);
        const auto             updated = [&](std::size_t tile) HWY_ATTR {
          const Floats      dx = tile % Shared == 0 ? left : right;
          const std::size_t row = (n * Shared + tile / Shared) * Width;
          const Floats      place = DistanceBeyond(hn::Add(hn::Mul(dx, dx), hn::Load(d, &m_RowSquares[row])), radius);
          const Floats      entry = Rounded::Shifted(place);
          const Floats      u = hn::Sub(place, Rounded::AsFloats(entry));
          const Floats      value = hn::MulAdd(hn::MulAdd(quadratic[entry], u, linear[entry]), u, constant[entry]);
          const Floats      sum = hn::Load(d, sums + tile * Width);
          return VOblique ? hn::MulAdd(value, hn::Abs(hn::MulAdd(nx, dx, hn::Load(d, &m_RowHeights[row]))), sum)
                                      : hn::Add(value, sum);
        };
        // Storing last lets the compiler load the window once for all tiles.
        const Floats first = updated(0);
        if constexpr (Shared == 2)
        {
          const Floats second = updated(1);
          const Floats third = updated(2);
          hn::Store(updated(3), d, sums + 3 * Width);
          hn::Store(third, d, sums + 2 * Width);
          hn::Store(second, d, sums + Width);
        }
        hn::Store(first, d, sums);
      }
    }
  }

private:
  /** For each patch, the table entry that holds its least distance, and the radius of that entry's middle. */
  void
  FindWindows(Floats px, Floats py, Floats pz, const TableLayout & layout)
  {
    const FloatTag d;
    const IndexTag di;
    const Floats   offset = hn::Set(d, m_HalfSpan + 0.5F);
    const auto     first = hn::Set(di, static_cast<std::int32_t>(layout.first));
    for (std::size_t n = 0, count = Count(m_Patches); n < count; n += Width)
    {
      const Floats dx = hn::Sub(hn::Load(d, &m_Centers[0][n]), px);
      const Floats rowSquare =
        RowSquare(hn::Sub(hn::Load(d, &m_Centers[1][n]), py), hn::Sub(hn::Load(d, &m_Centers[2][n]), pz));
      const Floats least = Rounded::Shifted(DistanceBeyond(hn::MulAdd(dx, dx, rowSquare), offset));
      hn::Store(hn::Add(Rounded::AsFloats(least), hn::Set(d, 0.5F)), d, &m_WindowRadius[n]);
      hn::Store(hn::Sub(Rounded::AsIntegers(least), first), di, &m_Window[n]);
    }
  }

  static constexpr std::size_t MostRows = 2 * LongestSide / TileHeight;

  alignas(64) std::array<float, BlockPixels> m_Sums{};
  alignas(64) std::array<float, MostRows * Width> m_RowSquares{};
  alignas(64) std::array<float, LongestSide / TileWidth * Width> m_X{};
  alignas(64) std::array<float, LongestSide / TileHeight * Width> m_Y{};
  alignas(64) std::array<std::array<float, MostPatches>, 3> m_Centers{};
  alignas(64) std::array<float, MostPatches> m_WindowRadius{};
  alignas(64) std::array<std::int32_t, MostPatches> m_Window{};
  alignas(64) std::array<float, MostRows * Width> m_RowHeights{};
  std::array<float, LongestSide> m_Z{};
  const Block &                  m_Block;
  Extent                         m_Patches;  /**< Along y, z and x. */
  float                          m_HalfSpan; /**< From a patch's centre to its corners, with room for rounding. */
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
  const auto add = tiled.FitsTheWindow() ? permuted : gathered;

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
