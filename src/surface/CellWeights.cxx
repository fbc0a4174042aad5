#include "core/Math.h"
#include "surface/Weights.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** Finds nearest neighbours among points sorted into slabs along one axis, and along a second within each slab. */
class NeighbourSearch
{
public:
  NeighbourSearch(const std::vector<Vec3> & points, const PrincipalAxes & frame)
    : m_Frame(frame)
    , m_SlabWidth(8.0 * frame.spread[0] / std::sqrt(static_cast<double>(points.size())))
  {
    for (const Vec3 & point : points)
    {
      m_Sorted.push_back({ Key(point, 0.0, 0.0), point });
    }
    std::sort(m_Sorted.begin(), m_Sorted.end());
  }

  /** The offsets to all points within `radius`, the point itself among them, nearest first. */
  [[nodiscard]] std::vector<Vec3>
  Within(const Vec3 & point, double radius) const
  {
    std::vector<Vec3> offsets;
    const auto [firstSlab, low] = Key(point, -radius, -radius);
    const auto [lastSlab, high] = Key(point, radius, radius);
    for (Offset slab = std::max(firstSlab, m_Sorted.front().first.first);
         slab <= std::min(lastSlab, m_Sorted.back().first.first);
         ++slab)
    {
      auto entry = std::partition_point(m_Sorted.begin(), m_Sorted.end(), [&, from = low](const Entry & e) {
        return e.first < Place{ slab, from };
      });
      for (; entry != m_Sorted.end() && entry->first <= Place{ slab, high }; ++entry)
      {
        if (const Vec3 offset = entry->second - point; Dot(offset, offset) <= Square(radius))
        {
          offsets.push_back(offset);
        }
      }
    }
    std::sort(offsets.begin(), offsets.end(), [](const Vec3 & a, const Vec3 & b) { return Dot(a, a) < Dot(b, b); });
    return offsets;
  }

  [[nodiscard]] double
  TypicalRadius() const
  {
    return m_SlabWidth;
  }

private:
  using Place = std::pair<Offset, double>;
  using Entry = std::pair<Place, Vec3>;

  [[nodiscard]] Place
  Key(const Vec3 & point, double along, double across) const
  {
    const Vec3 offset = point - m_Frame.centroid;
    return { Floor((Dot(offset, m_Frame.axes[0]) + along) / m_SlabWidth), Dot(offset, m_Frame.axes[1]) + across };
  }

  const PrincipalAxes & m_Frame;
  double                m_SlabWidth;
  std::vector<Entry>    m_Sorted;
};

/** A convex polygon in a detector's tangent plane, as offsets from the detector. */
class Cell
{
public:
  Cell(const Vec3 & normal, double halfSide)
  {
    const Vec3 across = Cross(normal, std::abs(normal[0]) < 0.7 ? Vec3(1, 0, 0) : Vec3(0, 1, 0));
    const Vec3 u = halfSide / Norm(across) * across;
    const Vec3 v = Cross(normal, u);
    m_Corners = { u + v, v - u, Vec3() - u - v, u - v };
  }

  /** Keeps the part that is nearer to the detector than to this neighbour. */
  void
  Clip(const Vec3 & neighbour)
  {
    const auto excess = [&](const Vec3 & corner) { return Dot(corner - 0.5 * neighbour, neighbour); };
    if (std::none_of(m_Corners.begin(), m_Corners.end(), [&](const Vec3 & corner) { return excess(corner) > 0.0; }))
    {
      return;
    }
    std::vector<Vec3> kept;
    for (std::size_t n = 0; n < m_Corners.size(); ++n)
    {
      const Vec3 & a = m_Corners[n];
      const Vec3 & b = m_Corners[(n + 1) % m_Corners.size()];
      if (excess(a) <= 0.0)
      {
        kept.push_back(a);
      }
      if ((excess(a) <= 0.0) != (excess(b) <= 0.0))
      {
        kept.push_back(a + excess(a) / (excess(a) - excess(b)) * (b - a));
      }
    }
    m_Corners = std::move(kept);
  }

  [[nodiscard]] double
  Reach() const
  {
    double reach = 0.0;
    for (const Vec3 & corner : m_Corners)
    {
      reach = std::max(reach, Norm(corner));
    }
    return reach;
  }

  /** The area of the cell; if `outward` leads from a sphere's centre to the detector, of its shadow on that sphere. */
  [[nodiscard]] double
  Area(const Vec3 * outward) const
  {
    double area = 0.0;
    for (std::size_t n = 0; n < m_Corners.size(); ++n)
    {
      const Vec3 & p = m_Corners[n];
      const Vec3 & q = m_Corners[(n + 1) % m_Corners.size()];
      if (outward == nullptr)
      {
        area += 0.5 * Norm(Cross(p, q));
        continue;
      }
      // The solid angle of a triangle (Van Oosterom and Strackee 1983).
      const Vec3 & a = *outward;
      const Vec3   b = a + p;
      const Vec3   c = a + q;
      const double below =
        Norm(a) * Norm(b) * Norm(c) + Dot(a, b) * Norm(c) + Dot(a, c) * Norm(b) + Dot(b, c) * Norm(a);
      area += 2.0 * std::atan2(Norm(a) * Norm(Cross(p, q)), below) * Dot(a, a);
    }
    return area;
  }

private:
  std::vector<Vec3> m_Corners;
};

/** The normal of the nearest points that spread in two directions; none if they all lie along a curve. */
std::optional<Vec3>
LocalNormal(const std::vector<Vec3> & offsets)
{
  for (std::size_t count = 9; count < 2 * offsets.size(); count *= 2)
  {
    const PrincipalAxes local =
      FitAxes({ offsets.begin(), offsets.begin() + static_cast<Offset>(std::min(count, offsets.size())) });
    if (local.spread[1] > 0.4 * local.spread[0])
    {
      return local.axes[2];
    }
  }
  return {};
}

struct Measured
{
  double area = 0.0;
  double symmetricArea = 0.0; /**< With every neighbour mirrored through the detector, which closes a cell at a rim. */
  double reach = 0.0;         /**< Infinite if no neighbours close the cell. */
};

Measured
MeasureCell(Surface & surface, std::size_t detector, const NeighbourSearch & search, double extent)
{
  constexpr std::size_t MostNeighbours = 600;
  const Vec3 &          position = surface.positions[detector];
  Vec3 &                normal = surface.normals[detector];
  const Vec3            radial = position - surface.ball.center;
  const Vec3 *          outward = surface.shape == SurfaceShape::Round ? &radial : nullptr;
  for (double radius = search.TypicalRadius();; radius *= 1.5)
  {
    const std::vector<Vec3> offsets = search.Within(position, radius);
    const bool              last = offsets.size() >= std::min(MostNeighbours, surface.positions.size());
    if (surface.shape == SurfaceShape::General)
    {
      const std::optional<Vec3> local = LocalNormal(offsets);
      if (!local && !last)
      {
        continue;
      }
      normal = local ? (Dot(*local, normal) < 0.0 ? -1.0 : 1.0) * *local : normal;
    }
    Cell       cell(normal, extent);
    const auto others =
      std::find_if(offsets.begin(), offsets.end(), [&](const Vec3 & offset) { return Norm(offset) > 1e-9 * extent; });
    std::for_each(others, offsets.end(), [&](const Vec3 & offset) { cell.Clip(offset); });
    const double reach = cell.Reach();
    if (last || 2.0 * reach <= radius)
    {
      const auto   sharers = static_cast<double>(others - offsets.begin()); // detectors at one place share its cell
      const double area = cell.Area(outward) / sharers;
      std::for_each(others, offsets.end(), [&](const Vec3 & offset) { cell.Clip(-1.0 * offset); });
      return { area, cell.Area(outward) / sharers, reach < extent ? reach : HUGE_VAL };
    }
  }
}
} // namespace

void
WeighCells(Surface & surface, const PrincipalAxes & frame)
{
  const NeighbourSearch search(surface.positions, frame);
  std::vector<Measured> cells;
  std::vector<double>   reaches;
  for (std::size_t i = 0; i < surface.positions.size(); ++i)
  {
    cells.push_back(MeasureCell(surface, i, search, 4.0 * Norm(frame.spread)));
    reaches.push_back(cells.back().reach);
  }
  // A cell that reaches much farther than most (empirical: 2.5 times) borders on an opening.
  const auto median = reaches.begin() + static_cast<Offset>(reaches.size() / 2);
  std::nth_element(reaches.begin(), median, reaches.end());
  for (std::size_t i = 0; i < cells.size(); ++i)
  {
    surface.weights[i] = cells[i].reach < 2.5 * *median ? cells[i].area : cells[i].symmetricArea;
  }
}
} // namespace itk::pat
