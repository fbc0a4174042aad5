// The frames that share their chunks form a band. It is cut into tiles of whole chunks. A tile is unpacked when it is
// first needed, and kept in scratch with its frames one after another, so that a frame costs one read in each tile.
// The tiles are dropped when the reader moves on to another band.
#include "io/array/Chunks.h"

#include "io/array/Boxes.h"
#include "io/file/Scratch.h"

#include <algorithm>
#include <map>
#include <numeric>

namespace itk::pat
{
namespace
{
/** Tiles of about this many values keep the reads few, and the buffers at a few megabytes. */
constexpr double TileValues = 1 << 18;

/** What is read ahead from all tiles together. A long band has many, and so only a few values of a frame in each. */
constexpr double AheadValues = 1 << 19;

/** Small beside what any reconstruction needs. */
constexpr std::uint64_t BytesInMemory = 4 << 20;

template <typename TStored>
class BandedArray : public Array
{
public:
  BandedArray(ArrayPointer source, Sizes chunk)
    : Array(*source)
    , m_Source(std::move(source))
    , m_Tile(std::move(chunk))
  {}

  void
  Read(const Sizes & first, const Sizes & size, double * values) override
  {
    if (m_Order.empty())
    {
      Plan(size);
      m_FirstBox = first;
    }
    // Whoever wants only one sinogram should not pay for keeping the others.
    const bool onlyOne = first == m_FirstBox && m_Tiles.empty();
    m_Banded = m_Banded && (onlyOne || ReadTiles(first, size, values));
    if (onlyOne || !m_Banded)
    {
      m_Source->Read(first, size, values);
    }
  }

private:
  struct Tile
  {
    std::uint64_t        start = 0; /**< In the scratch, in bytes. */
    std::size_t          values = 0;
    std::size_t          aheadFirst = 0;
    std::vector<TStored> ahead{};
  };

  /** The axes of which a read takes only a part are frames and wavelengths. Frames are the outermost, at either end. */
  void
  Plan(const Sizes & size)
  {
    m_Order.resize(shape.size());
    std::iota(m_Order.begin(), m_Order.end(), 0);
    const auto whole =
      std::stable_partition(m_Order.begin(), m_Order.end(), [&](std::size_t axis) { return size[axis] < shape[axis]; });
    if (m_Order[0] != 0)
    {
      std::reverse(m_Order.begin(), whole);
    }
    m_Banded = std::any_of(m_Order.begin(), whole, [&](std::size_t axis) { return m_Tile[axis] > 1; });
    for (auto axis = m_Order.end(); axis != whole;)
    {
      --axis;
      const auto chunks = static_cast<std::size_t>(std::max(TileValues / ValueCount(m_Tile), 1.0));
      m_Tile[*axis] = std::min(m_Tile[*axis] * chunks, shape[*axis]);
    }
  }

  /** Appends a tile to the scratch, a few frames at a time if it is one large chunk. False if there is no room. */
  bool
  Unpack(Sizes first, Sizes size)
  {
    const std::size_t frame = m_Order[0];
    const std::size_t end = first[frame] + size[frame];
    const auto        step =
      static_cast<std::size_t>(std::max(TileValues / ValueCount(size) * static_cast<double>(size[frame]), 1.0));
    for (; first[frame] < end; first[frame] += step)
    {
      size[frame] = std::min(step, end - first[frame]);
      m_Unpacked.resize(ValuesIn(size));
      m_Stored.resize(m_Unpacked.size());
      m_Source->Read(first, size, m_Unpacked.data());
      CopyBox(size,
              LongestAxis(size),
              m_Unpacked.data(),
              DenseStrides(size, 1, false),
              m_Stored.data(),
              OrderedStrides(size, m_Order));
      if (!m_Scratch.Append(m_Stored.data(), m_Stored.size() * sizeof(TStored)))
      {
        return false;
      }
    }
    return true;
  }

  /** Null if there is no room for it. */
  Tile *
  Find(const Sizes & corner, const Sizes & size)
  {
    if (!m_Tiles.empty() && m_Tiles.begin()->first[m_Order[0]] != corner[m_Order[0]])
    {
      m_Tiles.clear();
      m_Scratch.Clear();
    }
    if (const auto found = m_Tiles.find(corner); found != m_Tiles.end())
    {
      return &found->second;
    }
    const std::uint64_t start = m_Scratch.Size();
    if (!Unpack(corner, size))
    {
      return nullptr;
    }
    return &(m_Tiles[corner] = { start, ValuesIn(size) });
  }

  /** A run of a tile's values, which stays valid until the next call. */
  const TStored *
  Fetch(Tile & tile, std::size_t first, std::size_t count)
  {
    if (first >= tile.aheadFirst && first + count <= tile.aheadFirst + tile.ahead.size())
    {
      return &tile.ahead[first - tile.aheadFirst];
    }
    const std::size_t frame = m_Order[0];
    const double      band = ValueCount(shape) / static_cast<double>(shape[frame]) * static_cast<double>(m_Tile[frame]);
    const auto        share = static_cast<std::size_t>(AheadValues / band * static_cast<double>(tile.values));
    const bool        readsAhead = share > count && band > AheadValues;
    std::vector<TStored> & run = readsAhead ? tile.ahead : m_Stored;
    tile.aheadFirst = readsAhead ? first : tile.aheadFirst;
    run.resize(readsAhead ? std::min(share, tile.values - first) : count);
    m_Scratch.Read(tile.start + first * sizeof(TStored), run.size() * sizeof(TStored), run.data());
    return run.data();
  }

  bool
  ReadTiles(const Sizes & first, const Sizes & size, double * values)
  {
    const std::size_t rank = shape.size();
    const std::size_t frame = m_Order[0];
    const Strides     target = DenseStrides(size, 1, false);
    Sizes             low(rank);
    Sizes             end(rank);
    for (std::size_t axis = 0; axis < rank; ++axis)
    {
      low[axis] = first[axis] - first[axis] % m_Tile[axis];
      end[axis] = first[axis] + size[axis];
    }
    for (; low[frame] < end[frame]; low[frame] += m_Tile[frame])
    {
      Sizes bandEnd = end;
      bandEnd[frame] = low[frame] + 1;
      Sizes corner = low;
      do
      {
        Sizes tile(rank);
        Sizes common(rank); // what the tile and the box have in common
        Sizes inTile(rank); // where that begins
        Sizes inBox(rank);
        Sizes last(rank);
        for (std::size_t axis = 0; axis < rank; ++axis)
        {
          const std::size_t from = std::max(corner[axis], first[axis]);
          tile[axis] = std::min(m_Tile[axis], shape[axis] - corner[axis]);
          common[axis] = std::min(corner[axis] + tile[axis], end[axis]) - from;
          inTile[axis] = from - corner[axis];
          inBox[axis] = from - first[axis];
          last[axis] = common[axis] - 1;
        }
        Tile * kept = Find(corner, tile);
        if (kept == nullptr)
        {
          return false;
        }
        const Strides   strides = OrderedStrides(tile, m_Order);
        const TStored * run = Fetch(*kept, OffsetOf(inTile, strides), OffsetOf(last, strides) + 1);
        CopyBox(common, LongestAxis(common), run, strides, values + OffsetOf(inBox, target), target);
      } while (Advance(corner, low, bandEnd, m_Tile));
    }
    return true;
  }

  ArrayPointer          m_Source;
  Sizes                 m_Tile;
  Sizes                 m_Order; /**< The axes within a kept tile, from the slowest. That one is the frames'. */
  Sizes                 m_FirstBox;
  bool                  m_Banded = false;
  std::map<Sizes, Tile> m_Tiles; /**< By their corners. */
  Scratch               m_Scratch{ BytesInMemory };
  std::vector<double>   m_Unpacked;
  std::vector<TStored>  m_Stored;
};
} // namespace

ArrayPointer
UnpackChunksOnce(ArrayPointer array, const Sizes & chunk, bool fitsFloat)
{
  if (fitsFloat)
  {
    return std::make_unique<BandedArray<float>>(std::move(array), chunk);
  }
  return std::make_unique<BandedArray<double>>(std::move(array), chunk);
}
} // namespace itk::pat
