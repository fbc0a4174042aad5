#include "fourier/DetectorLattice.h"

#include "core/Box.h"
#include "surface/Fit.h"

namespace itk::pat
{
namespace
{
/** So many detectors are asked for their nearest neighbours: one of them will not sit between missing ones. */
constexpr std::size_t Probes = 16;

/** A neighbour that lies off a row by this share of its distance, or of a step, belongs to another row. */
constexpr double OffRow = 0.3;

/** Rounded positions give a step that is good for only so many places. It is refined over ever more. */
constexpr double FirstReach = 4.0;
constexpr double ReachGrowth = 4.0;

constexpr double MostPlacesPerDetector = 4.0;

Vec3
Unit(const Vec3 & vector)
{
  return (1.0 / Norm(vector)) * vector;
}

Vec3
Without(const Vec3 & vector, const Vec3 & direction)
{
  return vector - Dot(vector, direction) * direction;
}

/** The shortest of what measure() makes of the offsets between detectors; 0 if all are 0. */
template <typename TMeasure>
Vec3
Shortest(const std::vector<Vec3> & positions, const TMeasure & measure)
{
  Vec3   shortest;
  double least = HUGE_VAL;
  for (std::size_t probe = 0; probe < std::min(Probes, positions.size()); ++probe)
  {
    for (const Vec3 & position : positions)
    {
      const Vec3 offset = measure(position - positions[probe]);
      if (const double square = Dot(offset, offset); square > 0.0 && square < least)
      {
        least = square;
        shortest = offset;
      }
    }
  }
  return shortest;
}

/** An origin and two steps at right angles, of which a line's second is 0. */
struct Steps
{
  Vec3 origin;
  Vec3 first;
  Vec3 second;

  [[nodiscard]] Vec3
  Nearest(const Vec3 & position) const
  {
    const auto along = [&](const Vec3 & step) {
      return Dot(step, step) > 0.0 ? std::round(Dot(position - origin, step) / Dot(step, step)) : 0.0;
    };
    return { along(first), along(second), 0.0 };
  }
};

/** Least squares over the detectors within so many places of the origin. Where those leave a step open, it stays. */
Steps
Refined(const Steps & steps, const std::vector<Vec3> & positions, double reach)
{
  constexpr double    Inertia = 1e-9;
  std::array<Vec3, 3> normal{ { { Inertia, 0, 0 }, { 0, Inertia, 0 }, { 0, 0, Inertia } } };
  std::array<Vec3, 3> moments; // for each coordinate
  for (const Vec3 & position : positions)
  {
    if (const Vec3 index = steps.Nearest(position); Norm(index) <= reach)
    {
      const Vec3 miss = position - steps.origin - index[0] * steps.first - index[1] * steps.second;
      const Vec3 terms(1.0, index[0], index[1]);
      for (unsigned n = 0; n < 3; ++n)
      {
        normal[n] = normal[n] + terms[n] * terms;
        moments[n] = moments[n] + miss[n] * terms;
      }
    }
  }
  const auto change = [&](unsigned coordinate) { return SolveSymmetric(normal, moments[coordinate]); };
  const auto row = [&](unsigned n) { return Vec3(change(0)[n], change(1)[n], change(2)[n]); };
  const Vec3 first = steps.first + row(1);
  return { steps.origin + row(0), first, Without(steps.second + row(2), Unit(first)) };
}

std::array<Vec3, 3>
AxesOf(const Steps & steps, unsigned dimension, const Vec3 & facing)
{
  const Vec3 first = Unit(steps.first);
  Vec3       second = dimension == 2 ? Vec3(0, 0, 1) : steps.second;
  for (const Vec3 & normal : { facing, Vec3(0, 0, 1), Vec3(0, 1, 0) })
  {
    if (Norm(second) == 0.0 && Norm(Cross(normal, first)) > 0.5)
    {
      second = Cross(normal, first);
    }
  }
  return { first, Unit(second), Cross(first, Unit(second)) };
}
} // namespace

std::optional<DetectorLattice>
FindLattice(const std::vector<Vec3> & positions, unsigned dimension, const Vec3 & facing)
{
  Steps steps{ positions[0], Shortest(positions, [](const Vec3 & offset) { return offset; }), {} };
  if (Norm(steps.first) == 0.0)
  {
    return {};
  }
  if (dimension == 3)
  {
    steps.second = Shortest(positions, [along = Unit(steps.first)](const Vec3 & offset) {
      const Vec3 across = Without(offset, along);
      return Dot(across, across) > Square(OffRow) * Dot(offset, offset) ? across : Vec3();
    });
  }
  const double mostPlaces = MostPlacesPerDetector * static_cast<double>(positions.size());
  for (double reach = FirstReach; reach < ReachGrowth * mostPlaces; reach *= ReachGrowth)
  {
    steps = Refined(steps, positions, reach);
  }

  Box indices;
  for (const Vec3 & position : positions)
  {
    indices.Include(steps.Nearest(position));
  }
  const Vec3 counts = indices.high - indices.low + Vec3(1, 1, 1);
  if (!(counts[0] >= 1.0 && counts[0] * counts[1] <= mostPlaces && Norm(steps.first) > 0.0))
  {
    return {};
  }
  DetectorLattice lattice;
  Grid &          places = lattice.places;
  places.dimension = 3;
  places.size = { static_cast<std::size_t>(counts[0]), static_cast<std::size_t>(counts[1]), 1 };
  places.spacing = { Norm(steps.first), counts[1] > 1.0 ? Norm(steps.second) : 1.0, 1.0 };
  places.origin = steps.origin + indices.low[0] * steps.first + indices.low[1] * steps.second;
  places.axes = AxesOf(steps, dimension, facing);
  lattice.detectorAt.assign(Count(places.size), DetectorLattice::Nobody);
  for (std::size_t i = 0; i < positions.size(); ++i)
  {
    const Vec3    index = steps.Nearest(positions[i]) - indices.low;
    std::size_t & detector = lattice.detectorAt[static_cast<std::size_t>(index[1] * counts[0] + index[0])];
    if (detector != DetectorLattice::Nobody)
    {
      return {};
    }
    detector = i;
    lattice.deviation = std::max(lattice.deviation, Norm(positions[i] - places.Point(index)));
  }
  return lattice;
}
} // namespace itk::pat
