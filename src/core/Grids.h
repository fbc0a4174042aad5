#pragma once

#include "core/Math.h"
#include "itkPhotoacousticGrid.h"

#include <cstdint>
#include <string>
#include <vector>

namespace itk::pat
{
struct Interval
{
  double low;
  double high;
};

/** Nonzero at the points of a grid that take part; empty if all do. */
using Mask = std::vector<std::uint8_t>;

inline Vec3
ToVec3(const Extent & index)
{
  return { static_cast<double>(index[0]), static_cast<double>(index[1]), static_cast<double>(index[2]) };
}

/** Calls visit(index, position in memory) for every point of a box, in memory order. */
template <typename TVisitor>
void
ForEachIndex(const Extent & size, const TVisitor & visit)
{
  std::size_t flat = 0;
  for (std::size_t z = 0; z < size[2]; ++z)
  {
    for (std::size_t y = 0; y < size[1]; ++y)
    {
      for (std::size_t x = 0; x < size[0]; ++x)
      {
        visit(Extent{ x, y, z }, flat++);
      }
    }
  }
}

inline std::size_t
Flatten(const Extent & index, const Extent & size)
{
  return (index[2] * size[1] + index[1]) * size[0] + index[0];
}

/** The number of points, safe from overflow. */
inline double
PointCount(const Grid & grid)
{
  const Vec3 size = ToVec3(grid.size);
  return size[0] * size[1] * size[2];
}

/** One of `count` directions that are evenly spread: on a circle, or on a golden-angle spiral over a sphere. */
Vec3
SpreadDirection(std::size_t n, std::size_t count, unsigned dimension);

Interval
SpacingRange(const Grid & grid);

/** The area of a pixel or the volume of a voxel. */
double
CellMeasure(const Grid & grid);

Vec3
CenterOf(const Grid & grid);

/** From and to along x, y and z, of the box around the points. */
std::vector<double>
BoundsOf(const Grid & grid);

/** The grid with `margin` more points on every side. */
Grid
Padded(const Grid & grid, std::size_t margin);

/** The least and the greatest distance from a point to the box that the grid's points span. */
Interval
DistanceRange(const Grid & grid, const Vec3 & point);

/** Of two grids of one size, as far as files round them. */
bool
CoversSamePoints(const Grid & a, const Grid & b);

/** Refuses an empty grid, one with a spacing or origin that is no number, and a sheared one. */
void
RequireRectangular(const Grid & grid);

/** Refuses an empty grid, and one of which not even `bytesPerPoint` fit in memory. */
void
RequireGridFits(const Grid & grid, double bytesPerPoint);

/** The size as "nx x ny[ x nz]". */
std::string
SizeText(const Grid & grid);
} // namespace itk::pat
