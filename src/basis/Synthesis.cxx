#include "basis/Synthesis.h"

#include "core/Grids.h"

#include <algorithm>
#include <limits>

namespace itk::pat
{
namespace
{
/** Where a point of the grid lies on the lattice, in steps. Rounding errors must not move it off a pixel's edge. */
Vec3
LatticeIndex(const Grid & lattice, const Grid & grid, const Vec3 & index)
{
  constexpr double Resolution = 1 << 24;
  Vec3             place = (1.0 / lattice.spacing[0]) * lattice.Local(grid.Point(index));
  for (double & coordinate : place)
  {
    coordinate = std::nearbyint(coordinate * Resolution) / Resolution;
  }
  return place;
}

/** True if the grid steps through the lattice one point at a time, so that one stencil serves every point. */
bool
FollowsLattice(const Grid & lattice, const Grid & grid)
{
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    const Vec3 drift = grid.spacing[axis] * grid.axes[axis] - lattice.spacing[axis] * lattice.axes[axis];
    if (Norm(drift) * static_cast<double>(grid.size[axis]) > 1e-6 * lattice.spacing[axis])
    {
      return false;
    }
  }
  return true;
}

double
SumAt(const Basis & basis, const Grid & lattice, const float * coefficients, const Vec3 & place)
{
  const double reach = basis.support / basis.shift;
  Extent       first{};
  Extent       size{ 1, 1, 1 };
  for (unsigned axis = 0; axis < lattice.dimension; ++axis)
  {
    const double low = std::max(std::ceil(place[axis] - reach), 0.0);
    const double high = std::min(std::floor(place[axis] + reach), static_cast<double>(lattice.size[axis] - 1));
    if (high < low)
    {
      return 0.0;
    }
    first[axis] = static_cast<std::size_t>(low);
    size[axis] = static_cast<std::size_t>(high - low) + 1;
  }
  double sum = 0.0;
  ForEachIndex(size, [&](const Extent & i, std::size_t) {
    const Extent k{ first[0] + i[0], first[1] + i[1], first[2] + i[2] };
    sum += coefficients[Flatten(k, lattice.size)] * basis.value(basis.shift * (place - ToVec3(k)));
  });
  return sum;
}
} // namespace

Stencil
SamplingStencil(const Basis & basis, const Vec3 & offset, double scale)
{
  return MakeStencil(AlongAxes(basis.dimension, Ceil(basis.support / basis.shift + 0.5)),
                     [&](const Shift & shift) { return scale * basis.value(basis.shift * (offset - ToVec3(shift))); });
}

void
Synthesize(const Basis &   basis,
           const Grid &    lattice,
           const float *   coefficients,
           const Grid &    grid,
           float *         image,
           const Workers & workers)
{
  const double scale = BasisHeight(basis, lattice);
  if (FollowsLattice(lattice, grid))
  {
    const Vec3    place = LatticeIndex(lattice, grid, {});
    const Shift   nearest{ Floor(place[0] + 0.5), Floor(place[1] + 0.5), Floor(place[2] + 0.5) };
    const Stencil stencil = SamplingStencil(basis, place - ToVec3(nearest), scale);
    Correlate(Moved(stencil, nearest), { 1, 1, 1 }, coefficients, lattice.size, image, grid.size, workers);
    workers.Report(1.0);
    return;
  }
  constexpr std::size_t RowsPerReport = 256;
  const std::size_t     rows = grid.size[1] * grid.size[2];
  for (std::size_t first = 0; first < rows; first += RowsPerReport)
  {
    workers.For(std::min(RowsPerReport, rows - first), [&](std::size_t n, unsigned) {
      const std::size_t row = first + n;
      for (std::size_t x = 0; x < grid.size[0]; ++x)
      {
        const Vec3 place = LatticeIndex(lattice, grid, ToVec3(Extent{ x, row % grid.size[1], row / grid.size[1] }));
        image[row * grid.size[0] + x] = static_cast<float>(scale * SumAt(basis, lattice, coefficients, place));
      }
    });
    workers.Report(static_cast<double>(first + RowsPerReport) / static_cast<double>(rows));
  }
}

std::array<Vec3, 2>
IndicesReaching(const Basis & basis, const Grid & lattice, const Grid & grid)
{
  constexpr double    Far = std::numeric_limits<double>::max();
  std::array<Vec3, 2> range{ { { Far, Far, Far }, { -Far, -Far, -Far } } };
  const double        reach = basis.support / basis.shift;
  ForEachIndex({ 2, 2, 2 }, [&](const Extent & side, std::size_t) {
    const Extent corner{ side[0] * (grid.size[0] - 1), side[1] * (grid.size[1] - 1), side[2] * (grid.size[2] - 1) };
    const Vec3   place = LatticeIndex(lattice, grid, ToVec3(corner));
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      range[0][axis] = std::min(range[0][axis], std::floor(place[axis] - reach));
      range[1][axis] = std::max(range[1][axis], std::ceil(place[axis] + reach));
    }
  });
  return range;
}
} // namespace itk::pat
