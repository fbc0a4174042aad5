#include "medium/Field.h"

namespace itk::pat
{
double
Field::At(const Vec3 & point, double blur) const
{
  const Vec3 index = IndexOf(grid, point);
  double     inside = 1.0;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    const double fromFirst = (index[axis] + 0.5) * grid.spacing[axis];
    const double length = static_cast<double>(grid.size[axis]) * grid.spacing[axis];
    inside *= ShareBehind(fromFirst, blur) - ShareBehind(fromFirst - length, blur);
  }
  double sum = 0.0;
  if (inside > 0.0)
  {
    ForEachCorner(grid.size, index, [&](std::size_t n, double weight) { sum += weight * values[n]; });
  }
  return inside * sum;
}

Box
Field::Support() const
{
  Box indices;
  ForEachIndex(grid.size, [&](const Extent & index, std::size_t n) {
    if (values[n] != 0.0F)
    {
      indices.Include(ToVec3(index));
    }
  });
  Box support;
  if (!indices.IsEmpty())
  {
    // A value reaches to its neighbours, but not beyond the field's edge.
    const Vec3 step{ 1.0, 1.0, 1.0 };
    const Box  reached =
      Box{ indices.low - step, indices.high + step }.Within({ -0.5 * step, ToVec3(grid.size) - 0.5 * step });
    support.Include(grid, reached.low, reached.high);
  }
  return support;
}
} // namespace itk::pat
