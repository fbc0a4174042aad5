#include "core/Grids.h"
#include "radial/Kernels.h"
#include "trace/BandMatrix.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radial/Backproject.cxx"
#include <hwy/foreach_target.h>
// Highway needs the header above to come first.
#include "radial/Patch-inl.h"

#include <hwy/cache_control.h>

HWY_BEFORE_NAMESPACE();
namespace itk::pat::HWY_NAMESPACE
{
/** A block's sums, in patches that are ordered by column, slice and row. */
template <typename TPatch>
class TiledBlock
{
public:
  TiledBlock(const Block & block, const TableLayout & layout)
    : m_Block(block)
    , m_Layout(layout)
    , m_Patches{ DivideUp(block.size[1], TPatch::Size[1]),
                 DivideUp(block.size[2], TPatch::Size[2]),
                 DivideUp(block.size[0], TPatch::Size[0]) }
  {
    const Extent                                  padded{ m_Patches[2] * TPatch::Size[0],
                         m_Patches[0] * TPatch::Size[1],
                         m_Patches[1] * TPatch::Size[2] };
    const Vec3                                    corner = TPatch::MiddleToCorner(block.spacing);
    std::array<std::array<float, LongestSide>, 3> middles{};
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      m_Half[axis] = 0.5 * static_cast<double>(padded[axis] - 1) * block.spacing[axis];
      m_Middle[axis] = static_cast<double>(block.first[axis]) * block.spacing[axis] + m_Half[axis];
      for (std::size_t n = 0; n * TPatch::Size[axis] < padded[axis]; ++n)
      {
        middles[axis][n] = PixelCoordinate(block, axis, n * TPatch::Size[axis]) + static_cast<float>(corner[axis]);
      }
    }
    for (std::size_t i = 0; i < padded[0] * TileHeight; ++i)
    {
      m_X[i] = PixelCoordinate(block, 0, i / Width * TileWidth + i % TileWidth);
    }
    for (std::size_t i = 0; i < padded[1] * TileWidth; ++i)
    {
      m_Y[i] = PixelCoordinate(block, 1, i / TileWidth);
    }
    for (std::size_t z = 0; z < padded[2]; ++z)
    {
      m_Z[z] = PixelCoordinate(block, 2, z);
    }
    for (std::size_t line = 0, down = m_Patches[0]; line < m_Patches[1] * m_Patches[2]; ++line)
    {
      const float x = middles[0][line / m_Patches[1]];
      const float z = middles[2][line % m_Patches[1]];
      for (std::size_t y = 0, n = line * down; y < down; ++y, ++n)
      {
        m_Middles[0][n] = -2.0F * x;
        m_Middles[1][n] = -2.0F * middles[1][y];
        m_Middles[2][n] = -2.0F * z;
        m_Middles[3][n] = x * x + z * z + Square(middles[1][y]);
      }
    }
  }

  template <bool VOblique>
  void
  AddAll(const std::vector<KernelDetector> & detectors, const float * tables, float * image)
  {
    // Only AVX-512 has a square root that is slower than the polynomial.
    constexpr Lookup Distant = Width == 16 ? Lookup::Polynomial : Lookup::Root;
    const bool       windowed =
      TPatch::FitsAWindow(m_Block.spacing) && 2.0 * (Norm(m_Half) + TPatch::WindowLength + 4.0) < TPatch::Stride;
    const auto far = static_cast<Offset>(TPatch::Far(m_Block.spacing)) - m_Layout.first;
    Exchange(image, [](const float * pixels, float * sums, std::size_t count) {
      std::memcpy(sums, pixels, count * sizeof(float));
    });
    // Found ahead of their use, so that no square root is waited for.
    std::vector<Span> read(detectors.size() + 1);
    std::transform(detectors.begin(), detectors.end(), read.begin(), [this](const KernelDetector & detector) {
      return EntriesRead(detector);
    });
    for (std::size_t i = 0; i < detectors.size(); ++i)
    {
      const float * table = tables + 3 * m_Layout.length * i;
      const Span    entries = read[i];
      m_Next = read[i + 1];
      if (!windowed)
      {
        Add<Lookup::Gather, VOblique>(detectors[i], table, {});
        continue;
      }
      (this->*(entries.begin > far ? &TiledBlock::Add<Distant, VOblique> : &TiledBlock::Add<Lookup::Root, VOblique>))(
        detectors[i], table, entries);
    }
    Exchange(image, [](float * pixels, const float * sums, std::size_t count) {
      std::memcpy(pixels, sums, count * sizeof(float));
    });
  }

private:
  static constexpr std::size_t Side = TPatch::Side;
  static constexpr std::size_t PatchPixels = TPatch::Tiles * Width;

  /** Which of a column's rows of tiles is the given one down a slice. */
  [[nodiscard]] std::size_t
  RowOf(std::size_t down, std::size_t z) const
  {
    return ((z / TPatch::Slices * m_Patches[0] + down / Side) * TPatch::Slices + z % TPatch::Slices) * Side +
           down % Side;
  }

  /** Calls copy(pixels of the image, their sums in the block, count) for each tile's part of each row of pixels. */
  template <typename TCopy>
  void
  Exchange(float * image, const TCopy & copy)
  {
    const auto [first, size, gridSize, spacing] = m_Block;
    const std::size_t column = m_Patches[0] * m_Patches[1] * PatchPixels;
    const std::size_t whole = size[0] / TileWidth;
    for (std::size_t z = 0; z < size[2]; ++z)
    {
      for (std::size_t y = 0; y < size[1]; ++y)
      {
        float *    row = image + Flatten({ first[0], first[1] + y, first[2] + z }, gridSize);
        float *    leftmost = &m_Sums[RowOf(y / TileHeight, z) * Side * Width + y % TileHeight * TileWidth];
        const auto sums = [&](std::size_t tile) { return leftmost + tile / Side * column + tile % Side * Width; };
        for (std::size_t tile = 0; tile < whole; ++tile)
        {
          copy(row + tile * TileWidth, sums(tile), TileWidth);
        }
        if (whole * TileWidth < size[0])
        {
          copy(row + whole * TileWidth, sums(whole), size[0] % TileWidth);
        }
      }
    }
  }

  /** The entries of a detector's table that the block's windows may cover. */
  [[nodiscard]] Span
  EntriesRead(const KernelDetector & detector) const
  {
    double nearest = 0.0;
    double farthest = 0.0;
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      const double offset = std::abs(m_Middle[axis] - detector.position[axis]);
      const double gap = offset - m_Half[axis];
      nearest += 0.5 * gap * (gap + std::abs(gap)); // its square if it is positive, without a branch
      farthest += Square(offset + m_Half[axis]);
    }
    const Offset begin = static_cast<Offset>(std::sqrt(nearest) - m_HalfSpan) - 2 - m_Layout.first;
    return { begin, static_cast<Offset>(std::sqrt(farthest) - m_HalfSpan + TPatch::WindowLength) + 2 - m_Layout.first };
  }

  /** With the three coefficients a fixed distance apart, one address serves a window. */
  HWY_INLINE void
  CopyEntries(const float * table, const Span & entries)
  {
    const FloatTag d;
    const float *  source = table + entries.begin;
    for (Offset i = 0, count = entries.Size(), length = m_Layout.length; i < count; i += Width)
    {
      for (Offset term = 0; term < 3; ++term)
      {
        hn::Store(hn::LoadU(d, source + term * length + i), d, &m_Entries[term * TPatch::Stride + i]);
      }
    }
  }

  template <Lookup VLookup>
  HWY_INLINE void
  LocatePatches(Floats px, Floats py, Floats pz, Offset origin)
  {
    const FloatTag d;
    const Floats   own = hn::MulAdd(px, px, RowSquare(py, pz));
    const Floats   halfSpan = hn::Set(d, static_cast<float>(m_HalfSpan));
    const auto     origins = hn::Set(IndexTag(), static_cast<std::int32_t>(origin));
    for (std::size_t n = 0, count = Count(m_Patches); n < count; n += Width)
    {
      Floats square = hn::Add(hn::Load(d, &m_Middles[3][n]), own);
      square = hn::MulAdd(hn::Load(d, &m_Middles[0][n]), px, square);
      square = hn::MulAdd(hn::Load(d, &m_Middles[1][n]), py, square);
      square = hn::MulAdd(hn::Load(d, &m_Middles[2][n]), pz, square);
      TPatch::template Locate<VLookup>(square, halfSpan, origins, &m_Constants[n]);
    }
  }

  /** What depends on y and z is the same in every column. */
  template <bool VOblique>
  HWY_INLINE void
  FindRows(Floats py, Floats pz, const Vec3 & normal)
  {
    const FloatTag    d;
    const Floats      ny = hn::Set(d, static_cast<float>(normal[1]));
    const Floats      nz = hn::Set(d, static_cast<float>(normal[2]));
    const std::size_t down = m_Patches[0] * Side;
    float *           row = m_Rows.data();
    for (std::size_t z = 0, slices = m_Patches[1] * TPatch::Slices; z < slices; z += TPatch::Slices)
    {
      std::array<Floats, TPatch::Slices> dz; // NOLINT(*-member-init)
      for (std::size_t slice = 0; slice < TPatch::Slices; ++slice)
      {
        dz[slice] = hn::Sub(hn::Set(d, m_Z[z + slice]), pz);
      }
      for (std::size_t y = 0; y < down; ++y)
      {
        static_assert(Side == 1 || TPatch::Slices == 1, "This is the order of RowOf() only then.");
        const Floats dy = hn::Sub(hn::Load(d, &m_Y[y * Width]), py);
        for (std::size_t slice = 0; slice < TPatch::Slices; ++slice, row += Width)
        {
          hn::Store(RowSquare(dy, dz[slice]), d, row);
          if constexpr (VOblique)
          {
            hn::Store(hn::MulAdd(ny, dy, hn::Mul(nz, dz[slice])), d, row + TPatch::Heights);
          }
        }
      }
    }
  }

  template <Lookup VLookup, bool VOblique>
  HWY_NOINLINE HWY_FLATTEN void
  Add(const KernelDetector & detector, const float * table, const Span & entries)
  {
    const FloatTag d;
    const Floats   px = hn::Set(d, DetectorCoordinate(m_Block, 0, detector));
    const Floats   py = hn::Set(d, DetectorCoordinate(m_Block, 1, detector));
    const Floats   pz = hn::Set(d, DetectorCoordinate(m_Block, 2, detector));
    const Floats   nx = hn::Set(d, static_cast<float>(detector.normal[0]));
    LocatePatches<VLookup>(px, py, pz, m_Layout.first + entries.begin);
    CopyEntries(table, entries);
    FindRows<VOblique>(py, pz, detector.normal);

    constexpr std::size_t Run = VLookup == Lookup::Gather ? 1 : (Width == 16 ? 2 : 4);
    const float *         source = VLookup == Lookup::Gather ? table : m_Entries.data();
    const Offset          length = m_Layout.length;
    const std::size_t     down = m_Patches[0] * m_Patches[1];
    const Offset          share = m_Next.Size() / static_cast<Offset>(m_Patches[2]) + 1;
    const float *         ahead = table + 3 * length + m_Next.begin;
    Offset                asked = 0;
    float *               sums = m_Sums.data();
    const float *         constants = m_Constants.data();
    for (std::size_t x = 0, columns = m_Patches[2]; x < columns; ++x)
    {
      // A burst of prefetches would wait for the memory, so each column asks for its share of the next table.
      for (const Offset end = std::min(static_cast<Offset>(x + 1) * share, m_Next.Size()); asked < end; asked += 16)
      {
        hwy::Prefetch(ahead + asked);
        hwy::Prefetch(ahead + length + asked);
        hwy::Prefetch(ahead + 2 * length + asked);
      }
      typename TPatch::Column column; // NOLINT(*-member-init)
      for (std::size_t tile = 0; tile < Side; ++tile)
      {
        const Floats dx = hn::Sub(hn::Load(d, &m_X[(x * Side + tile) * Width]), px);
        column.square[tile] = hn::Mul(dx, dx);
        column.height[tile] = hn::Mul(nx, dx);
      }
      const float * rows = m_Rows.data();
      const auto    addRun = [&](auto... n) HWY_ATTR {
        (TPatch::template Add<VLookup, VOblique>(
           constants + n, source, length, column, rows + n * TPatch::Rows * Width, sums + n * PatchPixels),
         ...);
        constants = Opaque(constants + sizeof...(n));
        rows = Opaque(rows + sizeof...(n) * TPatch::Rows * Width);
        sums = Opaque(sums + sizeof...(n) * PatchPixels);
      };
      for (std::size_t n = Run > 1 ? down / Run : 0; n > 0; --n)
      {
        Run == 2 ? addRun(0, 1) : addRun(0, 1, 2, 3);
      }
      for (std::size_t n = Run > 1 ? down % Run : down; n > 0; --n)
      {
        addRun(0);
      }
    }
  }

  alignas(64) std::array<float, BlockPixels> m_Sums{};
  alignas(64) std::array<float, 2 * TPatch::Heights> m_Rows{};
  alignas(64) std::array<float, 3 * TPatch::Stride> m_Entries{};
  alignas(64) std::array<float, LongestSide * TileHeight> m_X{};
  alignas(64) std::array<float, LongestSide * TileWidth> m_Y{};
  alignas(64) std::array<std::array<float, TPatch::Plane>,
                         4> m_Middles{}; /**< Of the patches: -2 x, -2 y, -2 z, and the square. */
  alignas(64) std::array<float, TPatch::End> m_Constants{};
  std::array<float, LongestSide> m_Z{};
  const Block &                  m_Block;
  TableLayout                    m_Layout;
  Extent                         m_Patches; /**< Along y, z and x. */
  Vec3                           m_Middle;
  Vec3                           m_Half;
  double                         m_HalfSpan = TPatch::HalfSpan(m_Block.spacing);
  Span                           m_Next; /**< The entries that the next detector will read. */
};

void
Backproject(const Block &                       block,
            const std::vector<KernelDetector> & detectors,
            const TableLayout &                 layout,
            const float *                       tables,
            bool                                oblique,
            float *                             image)
{
  const auto addAll = [&](auto && tiled) HWY_ATTR {
    oblique ? tiled.template AddAll<true>(detectors, tables, image)
            : tiled.template AddAll<false>(detectors, tables, image);
  };
  // NOLINTNEXTLINE(bugprone-branch-clone): narrow vectors have only one kind of patch
  if (block.size[2] > 1 && SolidPatch::FitsAWindow(block.spacing))
  {
    addAll(TiledBlock<SolidPatch>(block, layout));
  }
  else
  {
    addAll(TiledBlock<FlatPatch>(block, layout));
  }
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
SplitIntoBlocks(const Extent & gridSize, const Vec3 & spacing, bool wholeCells)
{
  // Each block has a cost for each detector, so a volume's are a little longer where that saves one in each row.
  const std::size_t  length = !wholeCells && DivideUp(gridSize[0], 36) < DivideUp(gridSize[0], 32) ? 36 : 32;
  const Extent       most = gridSize[2] > 1 ? Extent{ length, 16, 8 } : Extent{ 64, 64, 1 };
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
