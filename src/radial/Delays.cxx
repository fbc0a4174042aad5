#include "radial/Delays.h"

#include "core/Memory.h"

#include <cstdint>

namespace itk::pat
{
namespace
{
/** The most cells of a raster along an axis: it then stays in the second-level cache. */
constexpr std::size_t MostRasterPixels = 256;
constexpr std::size_t MostRasterVoxels = 64;

/** This many samples along rays take some 15 ms. A small job spends them on closer nodes and a finer raster. */
constexpr double CheapSamples = 2e7;

/** The transposed sums are formed in this many groups of detectors, so that they do not depend on the threads. */
constexpr std::size_t Groups = 8;

/** The samples of a ray within a raster, about one in each cell. Positions are in fixed point, from the raster's
 * corner, so that a cell's index is a shift away. */
class Ray
{
public:
  /** The ends are indices of the raster. */
  Ray(const Extent & size, const Vec3 & from, const Vec3 & to)
    : m_Row(size[0])
    , m_Slice(size[0] * size[1])
  {
    constexpr double Inset = 1e-3; // of a cell: more than the rounding of the fixed point, so no sample lies outside
    const Vec3       start = from + Vec3{ 0.5, 0.5, 0.5 };
    const Vec3       along = to - from;
    Interval         inside{ 0.0, 1.0 };
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      const double low = Inset - start[axis];
      const double high = static_cast<double>(size[axis]) - Inset - start[axis];
      if (along[axis] != 0.0)
      {
        const double inverse = 1.0 / along[axis];
        inside.low = std::max(inside.low, std::min(low * inverse, high * inverse));
        inside.high = std::min(inside.high, std::max(low * inverse, high * inverse));
      }
      else if (low > 0.0 || high < 0.0)
      {
        return;
      }
    }
    const double length = (inside.high - inside.low) * Norm(along);
    if (!(length > 0.0))
    {
      return;
    }
    m_Pairs = static_cast<int>(0.5 * length) + 1;
    const double perSample = 0.5 / m_Pairs;
    const double share = (inside.high - inside.low) * perSample;
    m_Weight = length * perSample;
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      m_First[axis] = static_cast<std::int64_t>(One * (start[axis] + (inside.low + 0.5 * share) * along[axis]));
      m_Step[axis] = static_cast<std::int64_t>(One * share * along[axis]);
    }
  }

  /** The length that a sample stands for, in cells. */
  [[nodiscard]] double
  Weight() const
  {
    return m_Weight;
  }

  /** Calls visit(cell, next cell) along the ray. Two at a time halve the wait for a running sum. */
  template <bool VVolume, typename TVisitor>
  void
  Walk(const TVisitor & visit) const
  {
    std::array<std::int64_t, 3> at = m_First;
    const auto                  next = [&] {
      const auto        index = [&at](unsigned axis) { return static_cast<std::size_t>(at[axis] >> FractionBits); };
      const std::size_t cell = index(0) + index(1) * m_Row + (VVolume ? index(2) * m_Slice : 0);
      at = { at[0] + m_Step[0], at[1] + m_Step[1], at[2] + m_Step[2] };
      return cell;
    };
    for (int pair = 0; pair < m_Pairs; ++pair)
    {
      const std::size_t first = next();
      visit(first, next());
    }
  }

private:
  static constexpr int    FractionBits = 32;
  static constexpr double One = 0x1p32;

  std::size_t                 m_Row;
  std::size_t                 m_Slice;
  std::array<std::int64_t, 3> m_First{};
  std::array<std::int64_t, 3> m_Step{};
  int                         m_Pairs = 0;
  double                      m_Weight = 0.0;
};

/** Calls visit(ray, its place in the table) for the rays of one panel of detectors. */
template <typename TVisitor>
void
ForEachRay(const Grid &              raster,
           const std::vector<Vec3> & positions,
           const Grid &              grid,
           const DelayTable &        table,
           std::size_t               panel,
           const TVisitor &          visit)
{
  const std::size_t            first = panel * PanelWidth;
  const std::size_t            count = std::min(PanelWidth, positions.size() - first);
  std::array<Vec3, PanelWidth> starts;
  for (std::size_t lane = 0; lane < count; ++lane)
  {
    starts[lane] = IndexOf(raster, positions[first + lane]);
  }
  ForEachIndex(table.nodes, [&](const Extent & node, std::size_t n) {
    const Extent pixel{ node[0] * table.cell[0], node[1] * table.cell[1], node[2] * table.cell[2] };
    const Vec3   end = IndexOf(raster, grid.Point(ToVec3(pixel)));
    for (std::size_t lane = 0; lane < count; ++lane)
    {
      visit(Ray(raster.size, starts[lane], end), table.Place(first + lane, n));
    }
  });
}

Extent
NodesOf(const Extent & gridSize, const Extent & cell)
{
  return { (gridSize[0] - 1) / cell[0] + 2,
           (gridSize[1] - 1) / cell[1] + 2,
           gridSize[2] > 1 ? (gridSize[2] - 1) / cell[2] + 2 : 1 };
}
} // namespace

DelayTable::DelayTable(const Extent & gridSize, const Extent & cellSize, std::size_t detectors)
  : cell(cellSize)
  , nodes(NodesOf(gridSize, cellSize))
{
  const std::size_t count = DivideUp(detectors, PanelWidth) * PanelWidth * Count(nodes);
  RequireMemory(sizeof(float) * static_cast<double>(count), "The table of the medium's delays", "Use a smaller grid.");
  values.resize(count);
}

Extent
CellOf(const Grid & grid, std::size_t pixels)
{
  const double length = static_cast<double>(pixels) * SpacingRange(grid).low;
  Extent       cell{ LeastCell, LeastCell, 1 };
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    // The nearest power of two, by ratio.
    while (cell[axis] < MostCell && static_cast<double>(cell[axis]) * grid.spacing[axis] * std::sqrt(2.0) < length)
    {
      cell[axis] *= 2;
    }
  }
  return cell;
}

Box
RayBox(const std::vector<Vec3> & positions, const Grid & grid)
{
  const Extent cell = CellOf(grid, MostCell);
  const Extent nodes = NodesOf(grid.size, cell);
  Box          box;
  box.Include(grid, {}, ToVec3({ (nodes[0] - 1) * cell[0], (nodes[1] - 1) * cell[1], (nodes[2] - 1) * cell[2] }));
  for (const Vec3 & position : positions)
  {
    box.Include(position);
  }
  return box;
}

void
TraceRays(const Field &             raster,
          const std::vector<Vec3> & positions,
          const Grid &              grid,
          double                    scale,
          DelayTable &              table,
          const Workers &           workers)
{
  const float * values = raster.values.data();
  workers.For(DivideUp(positions.size(), PanelWidth), [&](std::size_t panel, unsigned) {
    ForEachRay(raster.grid, positions, grid, table, panel, [&](const Ray & ray, std::size_t place) {
      float      sum = 0.0F;
      const auto add = [&](std::size_t cell, std::size_t next) { sum += values[cell] + values[next]; };
      raster.grid.dimension == 3 ? ray.Walk<true>(add) : ray.Walk<false>(add);
      table.values[place] = static_cast<float>(scale * raster.grid.spacing[0] * ray.Weight() * sum);
    });
  });
}

void
TraceRaysBack(const DelayTable &        table,
              const std::vector<Vec3> & positions,
              const Grid &              grid,
              double                    scale,
              Field &                   raster,
              const Workers &           workers)
{
  const std::size_t               panels = DivideUp(positions.size(), PanelWidth);
  std::vector<std::vector<float>> sums(Groups, std::vector<float>(Count(raster.grid.size)));
  workers.For(Groups, [&](std::size_t group, unsigned) {
    float * values = sums[group].data();
    for (std::size_t panel = group; panel < panels; panel += Groups)
    {
      ForEachRay(raster.grid, positions, grid, table, panel, [&](const Ray & ray, std::size_t place) {
        const auto share = static_cast<float>(scale * raster.grid.spacing[0] * ray.Weight() * table.values[place]);
        const auto add = [&](std::size_t cell, std::size_t next) {
          values[cell] += share;
          values[next] += share;
        };
        raster.grid.dimension == 3 ? ray.Walk<true>(add) : ray.Walk<false>(add);
      });
    }
  });
  raster.values = sums[0];
  for (std::size_t group = 1; group < Groups; ++group)
  {
    std::transform(
      raster.values.begin(), raster.values.end(), sums[group].begin(), raster.values.begin(), std::plus<>());
  }
}

DelayPlan::DelayPlan(const Contrast & contrast, const std::vector<Vec3> & positions, const Grid & grid)
{
  if (contrast.IsZero())
  {
    return;
  }
  const Box         region = RayBox(positions, grid);
  const double      pixel = SpacingRange(grid).low;
  const std::size_t most = grid.dimension == 2 ? MostRasterPixels : MostRasterVoxels;
  const auto        isCheap = [&](std::size_t cellPixels, double stepPixels) {
    const auto   longest = static_cast<double>(*std::max_element(grid.size.begin(), grid.size.end()));
    const double rays = static_cast<double>(Count(NodesOf(grid.size, CellOf(grid, cellPixels))) * positions.size());
    return rays * 0.5 * longest / stepPixels < CheapSamples;
  };
  std::size_t cellPixels = MostCell;
  while (cellPixels > LeastCell && isCheap(cellPixels / 2, 2.0))
  {
    cellPixels /= 2;
  }
  cell = CellOf(grid, cellPixels);
  raster = contrast.Rasterize(region, grid.dimension, isCheap(LeastCell, 1.0) ? pixel : 2.0 * pixel, most);

  const double longestRay = raster.grid.spacing[0] * Norm(ToVec3(raster.grid.size));
  for (const float value : raster.values)
  {
    bounds = { std::min(bounds.low, longestRay * value), std::max(bounds.high, longestRay * value) };
  }
  if (bounds.low == bounds.high)
  {
    raster = {};
  }
}
} // namespace itk::pat
