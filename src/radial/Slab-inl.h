// Highway includes this once for each target; the guard toggles between them.
#if defined(itkPhotoacousticSlab_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef itkPhotoacousticSlab_inl_h
#    undef itkPhotoacousticSlab_inl_h
#  else
#    define itkPhotoacousticSlab_inl_h
#  endif

#  include "radial/Patch-inl.h"
#  include "radial/Paths-inl.h"

// The loops for a medium or an aperture work in two passes over a small slab of pixels. The first, here, finds where
// each pixel falls in one detector's table. The second reads the table, and so waits for no square root.

HWY_BEFORE_NAMESPACE();
namespace itk::pat::HWY_NAMESPACE
{
constexpr std::size_t SlabWidth = 2 * MostCell;
constexpr std::size_t SlabHeight = MostCell;
constexpr std::size_t SlabPixels = SlabWidth * SlabHeight;

/** For each pixel of a slab, in the order of Slab::Slot(). */
struct alignas(64) Arrivals
{
  std::array<std::int32_t, SlabPixels> entry; /**< Counted from the table's first. */
  std::array<float, SlabPixels>        w;
  std::array<float, SlabPixels>        weight; /**< Only if the paths are weighted. */
};

/** A part of one slice of a block, in tiles that are ordered down each column. */
class Slab
{
public:
  static constexpr std::size_t NodesAcross = SlabWidth / LeastCell + 1;
  static constexpr std::size_t NodesDown = SlabHeight / LeastCell + 1;

  Slab(const Block & block, const Paths & paths, const Extent & corner)
    : m_Block(block)
    , m_Paths(paths)
    , m_Corner(corner)
    , m_Size{ std::min(SlabWidth, block.size[0] - corner[0]), std::min(SlabHeight, block.size[1] - corner[1]), 1 }
    , m_Columns(DivideUp(m_Size[0], TileWidth))
    , m_Rows(DivideUp(m_Size[1], TileHeight))
    , m_Z(PixelCoordinate(block, 2, corner[2]))
    , m_Slice(paths, block, 2, corner[2])
  {
    const Between left(paths, block, 0, corner[0]);
    const Between top(paths, block, 1, corner[1]);
    for (std::size_t i = 0; i < m_Columns * Width; ++i)
    {
      const std::size_t x = corner[0] + i / Width * TileWidth + i % TileWidth;
      const Between     between(paths, block, 0, x);
      m_X[i] = PixelCoordinate(block, 0, x);
      m_ShareX[i] = between.share;
      m_NodeOfColumn[i / Width] = between.node - left.node;
    }
    for (std::size_t i = 0; i < m_Rows * Width; ++i)
    {
      const Between between(paths, block, 1, corner[1] + i / TileWidth);
      m_Y[i] = PixelCoordinate(block, 1, corner[1] + i / TileWidth);
      m_ShareY[i] = between.share;
      m_Bands = between.node - top.node + 1;
      m_BandEnd[m_Bands - 1] = i / Width + 1;
    }
    if (paths.delays != nullptr)
    {
      m_FirstNode = Flatten({ left.node, top.node, m_Slice.node }, paths.delays->nodes);
    }
  }

  /** All slabs of a block. */
  static std::vector<Slab>
  Cover(const Block & block, const Paths & paths)
  {
    const Extent      counts{ DivideUp(block.size[0], SlabWidth), DivideUp(block.size[1], SlabHeight), block.size[2] };
    std::vector<Slab> slabs;
    slabs.reserve(Count(counts));
    for (std::size_t n = 0; n < Count(counts); ++n)
    {
      const Extent corner{ n % counts[0] * SlabWidth,
                           n / counts[0] % counts[1] * SlabHeight,
                           n / counts[0] / counts[1] };
      slabs.emplace_back(block, paths, corner);
    }
    return slabs;
  }

  [[nodiscard]] std::size_t
  Tiles() const
  {
    return m_Columns * m_Rows;
  }

  /** Calls visit(a pixel's index in the block, its slot) for the pixels that lie in the grid. */
  template <typename TVisitor>
  HWY_INLINE void
  ForEachPixel(const TVisitor & visit) const
  {
    for (std::size_t y = 0; y < m_Size[1]; ++y)
    {
      for (std::size_t x = 0; x < m_Size[0]; ++x)
      {
        visit(Extent{ m_Corner[0] + x, m_Corner[1] + y, m_Corner[2] }, Slot(x, y));
      }
    }
  }

  /** `index` counts the detector from the paths' first. */
  template <bool VWeighted>
  HWY_INLINE void
  Locate(const KernelDetector & detector, std::size_t index, Offset firstEntry, Arrivals & arrivals) const
  {
    const FloatTag d;
    const auto     first = hn::Set(IndexTag(), static_cast<std::int32_t>(firstEntry));
    const auto   normal = [&](unsigned axis) HWY_ATTR { return hn::Set(d, static_cast<float>(detector.normal[axis])); };
    const Floats px = hn::Set(d, DetectorCoordinate(m_Block, 0, detector));
    const Floats py = hn::Set(d, DetectorCoordinate(m_Block, 1, detector));
    const Floats dz = hn::Set(d, m_Z - DetectorCoordinate(m_Block, 2, detector));

    alignas(64) std::array<float, SlabHeight * TileWidth> rowSquares; // NOLINT(*-member-init)
    alignas(64) std::array<float, SlabHeight * TileWidth> rowHeights; // NOLINT(*-member-init)
    for (std::size_t row = 0; row < m_Rows * Width; row += Width)
    {
      const Floats dy = hn::Sub(hn::Load(d, &m_Y[row]), py);
      hn::Store(RowSquare(dy, dz), d, &rowSquares[row]);
      hn::Store(hn::MulAdd(normal(1), dy, hn::Mul(normal(2), dz)), d, &rowHeights[row]);
    }
    // A root that is squared again is off in its last bits, most of all with AVX-512, and Galerkin's solve magnifies
    // that. So a path without a delay keeps its square, and an open aperture gives what BackprojectBlock gives.
    const bool  onlyWeighted = VWeighted && m_Paths.delays == nullptr;
    const Nodes nodes = DelaysOf(index);
    for (std::size_t column = 0, slot = 0; column < m_Columns; ++column)
    {
      const Floats      dx = hn::Sub(hn::Load(d, &m_X[column * Width]), px);
      const Floats      columnSquare = hn::Mul(dx, dx);
      const Floats      columnHeight = hn::Mul(normal(0), dx);
      const Floats      shareX = hn::Load(d, &m_ShareX[column * Width]);
      const std::size_t left = m_NodeOfColumn[column];
      const auto        alongX = [&](std::size_t y) HWY_ATTR {
        return Blend(hn::Set(d, nodes[y][left]), hn::Set(d, nodes[y][left + 1]), shareX);
      };
      for (std::size_t band = 0, row = 0; band < m_Bands; ++band)
      {
        const Floats top = alongX(band);
        const Floats rise = hn::Sub(alongX(band + 1), top);
        for (const std::size_t end = m_BandEnd[band] * Width; row < end; row += Width, slot += Width)
        {
          const Floats  square = hn::Add(columnSquare, hn::Load(d, &rowSquares[row]));
          const Floats  distance = RootLess(square, hn::Zero(d));
          const Floats  delay = hn::MulAdd(hn::Load(d, &m_ShareY[row]), rise, top);
          const Arrival arrival = onlyWeighted ? ArrivalAt(square) : ArrivalAfter(distance, delay);
          hn::Store(hn::Sub(Rounded::AsIntegers(arrival.entry), first), IndexTag(), &arrivals.entry[slot]);
          hn::Store(arrival.w, d, &arrivals.w[slot]);
          if constexpr (VWeighted)
          {
            const Floats height = hn::Abs(hn::Add(columnHeight, hn::Load(d, &rowHeights[row])));
            hn::Store(Weight(height, distance), d, &arrivals.weight[slot]);
          }
        }
      }
    }
  }

  /** The transpose of the delays' interpolation: adds values, in the order of the slots, to a detector's nodes. */
  HWY_INLINE void
  Spread(const float * values, std::size_t index, DelayTable & table) const
  {
    const FloatTag                                                            d;
    alignas(64) std::array<std::array<float, NodesAcross * Width>, NodesDown> sums; // NOLINT(*-member-init)
    const std::size_t across = m_NodeOfColumn[m_Columns - 1] + 2;
    for (std::size_t y = 0; y <= m_Bands; ++y)
    {
      std::fill_n(sums[y].begin(), across * Width, 0.0F);
    }
    for (std::size_t column = 0; column < m_Columns; ++column)
    {
      const Floats shareX = hn::Load(d, &m_ShareX[column * Width]);
      const auto   alongX = [&](std::size_t y, Floats value) HWY_ATTR {
        float * left = &sums[y][m_NodeOfColumn[column] * Width];
        hn::Store(hn::Add(hn::Load(d, left), hn::NegMulAdd(shareX, value, value)), d, left);
        hn::Store(hn::MulAdd(shareX, value, hn::Load(d, left + Width)), d, left + Width);
      };
      for (std::size_t band = 0, row = 0; band < m_Bands; ++band)
      {
        Floats whole = hn::Zero(d);
        Floats lower = hn::Zero(d);
        for (; row < m_BandEnd[band]; ++row, values += Width)
        {
          whole = hn::Add(whole, hn::Load(d, values));
          lower = hn::MulAdd(hn::Load(d, &m_ShareY[row * Width]), hn::Load(d, values), lower);
        }
        alongX(band, hn::Sub(whole, lower));
        alongX(band + 1, lower);
      }
    }
    float * first = &table.values[table.Place(m_Paths.firstDetector + index, m_FirstNode)];
    for (std::size_t y = 0; y <= m_Bands; ++y)
    {
      for (std::size_t x = 0; x < across; ++x)
      {
        const float sum = hn::GetLane(hn::SumOfLanes(d, hn::Load(d, &sums[y][x * Width])));
        float *     node = first + (y * table.nodes[0] + x) * PanelWidth;
        node[0] += (1.0F - m_Slice.share) * sum;
        node[SliceStride(table)] += m_Slice.share * sum;
      }
    }
  }

private:
  using Nodes = std::array<std::array<float, NodesAcross>, NodesDown>;

  [[nodiscard]] std::size_t
  Slot(std::size_t x, std::size_t y) const
  {
    return x / TileWidth * m_Rows * Width + y * TileWidth + x % TileWidth;
  }

  /** A detector's delays at the nodes about the slab, in its slice. */
  [[nodiscard]] HWY_INLINE Nodes
  DelaysOf(std::size_t index) const
  {
    Nodes nodes{};
    if (const DelayTable * table = m_Paths.delays)
    {
      const float *     first = &table->values[table->Place(m_Paths.firstDetector + index, m_FirstNode)];
      const std::size_t next = SliceStride(*table);
      for (std::size_t y = 0; y <= m_Bands; ++y)
      {
        for (std::size_t x = 0; x <= m_NodeOfColumn[m_Columns - 1] + 1; ++x)
        {
          const float * node = first + (y * table->nodes[0] + x) * PanelWidth;
          nodes[y][x] = node[0] + m_Slice.share * (node[next] - node[0]);
        }
      }
    }
    return nodes;
  }

  /** From a pixel's height over the detector, and its distance. */
  [[nodiscard]] HWY_INLINE Floats
  Weight(Floats height, Floats distance) const
  {
    const FloatTag d;
    const Floats   one = hn::Set(d, 1.0F);
    const Floats   factor = m_Paths.oblique ? height : one;
    if (!m_Paths.aperture)
    {
      return factor;
    }
    const auto [outer, inner] = *m_Paths.aperture;
    const Floats beyond = hn::Sub(hn::Div(height, distance), hn::Set(d, static_cast<float>(outer)));
    const Floats rise = hn::Mul(beyond, hn::Set(d, static_cast<float>(1.0 / (inner - outer))));
    const Floats s = hn::Min(hn::Max(rise, hn::Zero(d)), one);
    return hn::Mul(hn::Mul(factor, hn::Mul(s, s)), hn::NegMulAdd(hn::Set(d, 2.0F), s, hn::Set(d, 3.0F)));
  }

  alignas(64) std::array<float, SlabWidth * TileHeight> m_X{};
  alignas(64) std::array<float, SlabWidth * TileHeight> m_ShareX{};
  alignas(64) std::array<float, SlabHeight * TileWidth> m_Y{};
  alignas(64) std::array<float, SlabHeight * TileWidth> m_ShareY{};
  std::array<std::size_t, SlabWidth / TileWidth> m_NodeOfColumn{}; /**< The one to its left, from the slab's first. */
  std::array<std::size_t, NodesDown>             m_BandEnd{}; /**< A band is the rows of tiles between two nodes. */
  const Block &                                  m_Block;
  const Paths &                                  m_Paths;
  Extent                                         m_Corner;
  Extent                                         m_Size;
  std::size_t                                    m_Columns;
  std::size_t                                    m_Rows;
  std::size_t                                    m_Bands = 0;
  std::size_t                                    m_FirstNode = 0;
  float                                          m_Z;
  Between                                        m_Slice;
};
} // namespace itk::pat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
