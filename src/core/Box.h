// A box along the coordinate axes.
#pragma once

#include "core/Grids.h"

namespace itk::pat
{
/** It starts empty. */
struct Box
{
  Vec3 low{ HUGE_VAL, HUGE_VAL, HUGE_VAL };
  Vec3 high{ -HUGE_VAL, -HUGE_VAL, -HUGE_VAL };

  static Box
  Everywhere()
  {
    return { { -HUGE_VAL, -HUGE_VAL, -HUGE_VAL }, { HUGE_VAL, HUGE_VAL, HUGE_VAL } };
  }

  void
  Include(const Vec3 & point)
  {
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      low[axis] = std::min(low[axis], point[axis]);
      high[axis] = std::max(high[axis], point[axis]);
    }
  }

  /** Includes the part of a grid between two indices, which need not be whole. */
  void
  Include(const Grid & grid, const Vec3 & from, const Vec3 & to)
  {
    ForEachIndex({ 2, 2, grid.dimension - 1 }, [&](const Extent & side, std::size_t) {
      const auto pick = [&](unsigned axis) { return side[axis] == 0 ? from[axis] : to[axis]; };
      Include(grid.Point({ pick(0), pick(1), grid.dimension == 3 ? pick(2) : 0.0 }));
    });
  }

  [[nodiscard]] Box
  Within(const Box & other) const
  {
    Box both;
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      both.low[axis] = std::max(low[axis], other.low[axis]);
      both.high[axis] = std::min(high[axis], other.high[axis]);
    }
    return both;
  }

  [[nodiscard]] bool
  IsEmpty() const
  {
    return !(low[0] <= high[0] && low[1] <= high[1] && low[2] <= high[2]);
  }

  /** From and to along x, y and z. */
  [[nodiscard]] std::vector<double>
  Bounds() const
  {
    return { low[0], high[0], low[1], high[1], low[2], high[2] };
  }
};
} // namespace itk::pat
