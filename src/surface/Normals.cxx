#include "surface/Normals.h"

#include "core/Math.h"
#include "surface/Neighbours.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** How far evenly spaced detectors go on from one, in one direction. */
struct Run
{
  unsigned steps = 0;
  double   stray = 0.0; /**< The sum of their distances from where they were expected, in steps. */
  Vec3     firstStep;
};

Run
Follow(const NeighbourSearch & search, Vec3 place, Vec3 step, unsigned mostSteps, double thickness)
{
  constexpr double MostStray = 0.15; // of a step: room for rounded tables, and for a ring of 42 detectors or more
  constexpr double Straight = 0.2;   // of the array's thickness: a rough line's every tenth detector makes no row
  Run              run;
  for (; run.steps < mostSteps; ++run.steps)
  {
    const std::vector<Vec3> next =
      search.Offsets(place + step, 1, std::min(MostStray * Norm(step), Straight * thickness));
    if (next.empty())
    {
      break;
    }
    run.stray += Norm(next[0]) / Norm(step);
    step = step + next[0];
    place = place + step;
    run.firstStep = run.steps == 0 ? step : run.firstStep;
  }
  return run;
}

/** Of the rows through a detector, the straightest is its own pose. The others join like elements of many poses. */
std::optional<Vec3>
RowNormal(const NeighbourSearch & search, const Vec3 & position, const Vec3 & spread)
{
  const double          samePlace = 1e-5 * spread[0]; // the digits that a table keeps
  constexpr std::size_t Candidates = 24;              // enough to reach past the poses that cross here
  constexpr unsigned    RowSteps = 4;                 // five detectors are not in a row by chance
  constexpr double      Straighter = 1e-3;            // by less than this, the nearer row is preferred
  std::optional<Vec3>   normal;
  double                leastStray = HUGE_VAL;
  for (const Vec3 & step : search.Offsets(position, Candidates))
  {
    if (Norm(step) <= samePlace || leastStray < Straighter)
    {
      continue;
    }
    const Run ahead = Follow(search, position, step, RowSteps, spread[1]);
    const Run back = Follow(search, position, Vec3() - step, RowSteps, spread[1]);
    if (ahead.steps + back.steps < RowSteps)
    {
      continue;
    }
    if (const double stray = (ahead.stray + back.stray) / (ahead.steps + back.steps); stray < leastStray - Straighter)
    {
      const Vec3 tangent = ahead.firstStep - back.firstStep;
      normal = (1.0 / Norm(tangent)) * Vec3(-tangent[1], tangent[0]);
      leastStray = stray;
    }
  }
  return normal;
}

std::optional<Vec3>
SheetNormal(const NeighbourSearch & search, const Vec3 & position)
{
  constexpr std::size_t MostNeighbours = 288; // they reach the next row of a scan whose step is a hundred pitches
  constexpr double      Smooth = 0.15;        // the thickness of a patch, over its width
  for (std::size_t count = 18; count <= MostNeighbours; count *= 4)
  {
    if (const std::optional<PrincipalAxes> patch = FitPatch(search.Offsets(position, count)))
    {
      return patch->spread[2] < Smooth * patch->spread[1] ? std::optional(patch->axes[2]) : std::nullopt;
    }
  }
  return {};
}
} // namespace

std::optional<PrincipalAxes>
FitPatch(const std::vector<Vec3> & offsets)
{
  for (std::size_t count = 9; count < 2 * offsets.size(); count *= 2)
  {
    const PrincipalAxes local =
      FitAxes({ offsets.begin(), offsets.begin() + static_cast<Offset>(std::min(count, offsets.size())) });
    if (local.spread[1] > 0.4 * local.spread[0])
    {
      return local;
    }
  }
  return {};
}

LocalNormals
FindNormals(const Surface & surface, const PrincipalAxes & frame)
{
  const NeighbourSearch search(surface.positions);
  LocalNormals          normals(surface.positions.size());
  std::transform(surface.positions.begin(), surface.positions.end(), normals.begin(), [&](const Vec3 & position) {
    return surface.dimension == 2 ? RowNormal(search, position, frame.spread) : SheetNormal(search, position);
  });
  return normals;
}

std::optional<Vec3>
FocusOf(const std::vector<Vec3> & positions, const LocalNormals & normals, const Vec3 & centroid)
{
  // Least squares on the distances from the lines. A slight pull to the centroid decides where they are parallel.
  constexpr double    Pull = 1e-5;
  const auto          axes = Grid().axes;
  std::array<Vec3, 3> matrix;
  Vec3                sum;
  std::size_t         known = 0;
  for (std::size_t i = 0; i < positions.size(); ++i)
  {
    const std::optional<Vec3> & normal = normals[i];
    for (unsigned axis = 0; normal && axis < 3; ++axis)
    {
      const Vec3 across = axes[axis] - (*normal)[axis] * *normal;
      matrix[axis] = matrix[axis] + across + Pull * axes[axis];
      sum[axis] += Dot(across, positions[i] - centroid);
    }
    known += normal ? 1 : 0;
  }
  if (4 * known < positions.size())
  {
    return {};
  }
  return centroid + SolveSymmetric(matrix, sum);
}
} // namespace itk::pat
