#include "core/Grids.h"

#include "core/Box.h"
#include "core/Memory.h"
#include "core/Refuse.h"

#include <algorithm>

namespace itk::pat
{
Vec3
SpreadDirection(std::size_t n, std::size_t count, unsigned dimension)
{
  const double share = (static_cast<double>(n) + 0.5) / static_cast<double>(count);
  if (dimension == 2)
  {
    return { std::cos(2.0 * Pi * share), std::sin(2.0 * Pi * share) };
  }
  const double z = 1.0 - 2.0 * share;
  const double azimuth = static_cast<double>(n) * Pi * (3.0 - std::sqrt(5.0));
  return { std::sqrt(1.0 - z * z) * std::cos(azimuth), std::sqrt(1.0 - z * z) * std::sin(azimuth), z };
}

Interval
SpacingRange(const Grid & grid)
{
  const auto [least, greatest] = std::minmax_element(grid.spacing.begin(), grid.spacing.begin() + grid.dimension);
  return { *least, *greatest };
}

double
CellMeasure(const Grid & grid)
{
  return grid.spacing[0] * grid.spacing[1] * (grid.dimension == 3 ? grid.spacing[2] : 1.0);
}

Vec3
CenterOf(const Grid & grid)
{
  return grid.Point(0.5 * (ToVec3(grid.size) - Vec3(1, 1, 1)));
}

std::vector<double>
BoundsOf(const Grid & grid)
{
  Box box;
  box.Include(grid, {}, ToVec3(grid.size) - Vec3(1, 1, 1));
  return box.Bounds();
}

Grid
Padded(const Grid & grid, std::size_t margin)
{
  Grid padded = grid;
  Vec3 first;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    padded.size[axis] += 2 * margin;
    first[axis] = -static_cast<double>(margin);
  }
  padded.origin = grid.Point(first);
  return padded;
}

Interval
DistanceRange(const Grid & grid, const Vec3 & point)
{
  const Vec3 local = grid.Local(point);
  Vec3       nearest;
  Vec3       farthest;
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    const double length = static_cast<double>(grid.size[axis] - 1) * grid.spacing[axis];
    nearest[axis] = local[axis] - std::clamp(local[axis], 0.0, length);
    farthest[axis] = std::max(std::abs(local[axis]), std::abs(local[axis] - length));
  }
  return { Norm(nearest), Norm(farthest) };
}

bool
CoversSamePoints(const Grid & a, const Grid & b)
{
  constexpr double Slack = 0.01; // of a pixel, as far as files round a grid
  const Vec3       size = ToVec3(a.size);
  const std::array corners{ Vec3(), Vec3(size[0], 0, 0), Vec3(0, size[1], 0), Vec3(0, 0, size[2] - 1.0) };
  return std::all_of(corners.begin(), corners.end(), [&](const Vec3 & corner) {
    return Norm(a.Point(corner) - b.Point(corner)) <= Slack * SpacingRange(a).low;
  });
}

void
RequireRectangular(const Grid & grid)
{
  for (unsigned a = 0; a < grid.dimension; ++a)
  {
    if (grid.size[a] == 0)
    {
      Refuse("The grid has no points along axis ", a, ". Set its size, or give a reference image.");
    }
    RequirePositive(grid.spacing[a], "The grid's spacing");
    if (!std::isfinite(grid.origin[a]))
    {
      Refuse("The grid's origin must be finite, but is ", grid.origin[a], " along axis ", a, ".");
    }
    for (unsigned b = 0; b <= a; ++b)
    {
      if (!(std::abs(Dot(grid.axes[a], grid.axes[b]) - (a == b ? 1.0 : 0.0)) < 1e-5))
      {
        Refuse("The grid's direction matrix is not orthonormal. Use a rectangular grid, and resample the result.");
      }
    }
  }
}

void
RequireGridFits(const Grid & grid, double bytesPerPoint)
{
  if (PointCount(grid) == 0.0)
  {
    Refuse("The output grid has no points. Set its size, or give a reference image.");
  }
  RequireMemory(bytesPerPoint * PointCount(grid),
                Text("A grid of ", SizeText(grid), " points"),
                "Use a smaller size or a larger spacing.");
}

std::string
SizeText(const Grid & grid)
{
  return Text(grid.size[0], " x ", grid.size[1], grid.dimension == 3 ? Text(" x ", grid.size[2]) : "");
}
} // namespace itk::pat
