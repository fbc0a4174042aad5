#include "basis/Synthesis.h"

#include "core/Grids.h"

#include <algorithm>
#include <limits>
#include <map>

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

/** The points along one axis of a grid that lie alike between the lattice's. */
struct Phase
{
  double                                      offset = 0.0; /**< From the nearest, in steps. */
  std::vector<std::pair<std::size_t, Offset>> points{};     /**< Each one's index, and that of its nearest. */
};

std::vector<Phase>
PhasesAlong(const Grid & lattice, const Grid & grid, unsigned axis)
{
  constexpr double        Resolution = 1 << 20;
  std::map<Offset, Phase> byOffset;
  for (std::size_t n = 0; n < grid.size[axis]; ++n)
  {
    Vec3 index;
    index[axis] = static_cast<double>(n);
    const double place = axis < lattice.dimension ? LatticeIndex(lattice, grid, index)[axis] : 0.0;
    const Offset nearest = Floor(place + 0.5);
    const double offset = place - static_cast<double>(nearest);
    byOffset.try_emplace(std::lround(offset * Resolution), Phase{ offset })
      .first->second.points.emplace_back(n, nearest);
  }
  std::vector<Phase> phases(byOffset.size());
  std::transform(
    byOffset.begin(), byOffset.end(), phases.begin(), [](auto & entry) { return std::move(entry.second); });
  return phases;
}

/** For a grid with other spacings along the same axes: all points of the same three phases share a stencil, which saves
 * nearly every evaluation of the generator. */
void
SynthesizeByPhases(const Basis &   basis,
                   const Grid &    lattice,
                   const float *   coefficients,
                   const Grid &    grid,
                   float *         image,
                   const Workers & workers)
{
  const std::array<std::vector<Phase>, 3> phases{ PhasesAlong(lattice, grid, 0),
                                                  PhasesAlong(lattice, grid, 1),
                                                  PhasesAlong(lattice, grid, 2) };
  constexpr std::size_t                   FewestTasks = 64;
  const std::size_t                       kinds = phases[0].size() * phases[1].size() * phases[2].size();
  const std::size_t                       shares = DivideUp(FewestTasks, kinds); // of each kind's rows
  const double                            scale = BasisHeight(basis, lattice);
  workers.ForAndReport(kinds * shares, [&](std::size_t task, unsigned) {
    const std::size_t   kind = task / shares;
    const Phase &       alongX = phases[0][kind % phases[0].size()];
    const Phase &       alongY = phases[1][kind / phases[0].size() % phases[1].size()];
    const Phase &       alongZ = phases[2][kind / (phases[0].size() * phases[1].size())];
    const Stencil       stencil = SamplingStencil(basis, { alongX.offset, alongY.offset, alongZ.offset }, scale);
    std::vector<double> sums(alongX.points.size());
    for (std::size_t row = task % shares; row < alongY.points.size() * alongZ.points.size(); row += shares)
    {
      const auto [y, nearY] = alongY.points[row % alongY.points.size()];
      const auto [z, nearZ] = alongZ.points[row / alongY.points.size()];
      std::fill(sums.begin(), sums.end(), 0.0);
      for (const auto & [shift, weight] : stencil)
      {
        // An index below 0 wraps around.
        const Extent start{ 0, static_cast<std::size_t>(nearY + shift[1]), static_cast<std::size_t>(nearZ + shift[2]) };
        if (start[1] >= lattice.size[1] || start[2] >= lattice.size[2])
        {
          continue;
        }
        const float * line = coefficients + Flatten(start, lattice.size);
        for (std::size_t n = 0; n < sums.size(); ++n)
        {
          const auto x = static_cast<std::size_t>(alongX.points[n].second + shift[0]);
          sums[n] += x < lattice.size[0] ? weight * line[x] : 0.0;
        }
      }
      for (std::size_t n = 0; n < sums.size(); ++n)
      {
        image[Flatten({ alongX.points[n].first, y, z }, grid.size)] = static_cast<float>(sums[n]);
      }
    }
  });
}

/** Building a stencil costs as much as a few points do without one. */
bool
HasSharedPhases(const Grid & lattice, const Grid & grid)
{
  constexpr double FewestPointsPerStencil = 8.0;
  double           kinds = 1.0;
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    kinds *= static_cast<double>(PhasesAlong(lattice, grid, axis).size());
  }
  return lattice.axes == grid.axes && FewestPointsPerStencil * kinds <= PointCount(grid);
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
  if (HasSharedPhases(lattice, grid))
  {
    SynthesizeByPhases(basis, lattice, coefficients, grid, image, workers);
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
