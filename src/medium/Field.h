// Numbers on a grid that stand for a function of position: a mask, a map of speeds, or a contrast.
#pragma once

#include "core/Box.h"

namespace itk::pat
{
/** Between its points the function is multilinear. It reaches half a step beyond the outer ones, and is zero outside.
 */
struct Field
{
  Grid               grid;
  std::vector<float> values;

  /** The edge of the field is spread over `blur` mm. */
  [[nodiscard]] double
  At(const Vec3 & point, double blur = 0.0) const;

  /** A box outside which it is zero. */
  [[nodiscard]] Box
  Support() const;

  bool
  operator==(const Field & other) const
  {
    return grid == other.grid && values == other.values;
  }
};

/** The share of a cell of width `blur` that lies behind an edge, if its middle is `depth` behind it. */
inline double
ShareBehind(double depth, double blur)
{
  if (blur > 0.0)
  {
    return std::clamp(0.5 + depth / blur, 0.0, 1.0);
  }
  return depth >= 0.0 ? 1.0 : 0.0;
}

/** Calls visit(position in memory, weight) for the points that a multilinear interpolation at an index reads. An index
 * beyond the grid counts as on its edge. */
template <typename TVisitor>
void
ForEachCorner(const Extent & size, const Vec3 & index, const TVisitor & visit)
{
  Extent first{};
  Extent corners{};
  Vec3   share;
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    const double within = std::clamp(index[axis], 0.0, static_cast<double>(size[axis] - 1));
    first[axis] = static_cast<std::size_t>(within);
    share[axis] = within - static_cast<double>(first[axis]);
    corners[axis] = share[axis] > 0.0 ? 2 : 1;
  }
  ForEachIndex(corners, [&](const Extent & corner, std::size_t) {
    const auto weight = [&](unsigned axis) { return corner[axis] == 0 ? 1.0 - share[axis] : share[axis]; };
    visit(Flatten({ first[0] + corner[0], first[1] + corner[1], first[2] + corner[2] }, size),
          weight(0) * weight(1) * weight(2));
  });
}

/** The position of a point in steps of a grid. */
inline Vec3
IndexOf(const Grid & grid, const Vec3 & point)
{
  const Vec3 local = grid.Local(point);
  return { local[0] / grid.spacing[0],
           local[1] / grid.spacing[1],
           grid.dimension == 3 ? local[2] / grid.spacing[2] : 0.0 };
}
} // namespace itk::pat
