// The inversion formulas integrate over the directions in which a pixel sees detectors. So overlapping poses are
// projected onto a unit circle or sphere about their centre, and weighed there. A detector's share of that, times
// r^(d-1) / cos, is the length or area that it stands for at its own distance and tilt.
#include "surface/Overlap.h"

#include "core/Math.h"
#include "surface/Neighbours.h"
#include "surface/Weights.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
namespace
{
/** Fewer detectors than this are taken for the corners of one curve or sheet. */
constexpr std::size_t FewestInPoses = 32;

std::vector<Vec3>
DirectionsFrom(const Vec3 & center, const std::vector<Vec3> & positions)
{
  std::vector<Vec3> directions(positions.size());
  std::transform(positions.begin(), positions.end(), directions.begin(), [&](const Vec3 & position) {
    const double distance = Norm(position - center);
    return distance > 0.0 ? (1.0 / distance) * (position - center) : Vec3(1, 0, 0);
  });
  return directions;
}

/** In the order of their angles, the detectors of two curves jump outwards and back. Those of one curve hardly do. */
bool
Zigzags(const std::vector<Vec3> & positions, const Vec3 & center)
{
  constexpr double                       MostZigzag = 0.1; // of the way along the curve
  std::vector<std::pair<double, double>> polar(positions.size());
  std::transform(positions.begin(), positions.end(), polar.begin(), [&](const Vec3 & position) {
    const Vec3 offset = position - center;
    return std::pair(std::atan2(offset[1], offset[0]), Norm(offset));
  });
  std::sort(polar.begin(), polar.end());
  double      zigzag = 0.0;
  double      way = 0.0;
  std::size_t turns = 0;
  for (std::size_t n = 1; n + 1 < polar.size(); ++n)
  {
    const auto & [angle, distance] = polar[n];
    const double before = distance - polar[n - 1].second;
    const double after = polar[n + 1].second - distance;
    way += distance * std::min(angle - polar[n - 1].first, polar[n + 1].first - angle); // not across an opening
    if (before * after < 0.0)
    {
      zigzag += std::min(std::abs(before), std::abs(after));
      ++turns;
    }
  }
  constexpr std::size_t MostCorners = 12; // of one curve, such as a hexagon's corners and the middles of its sides
  return turns > MostCorners && zigzag > MostZigzag * way;
}

/** Layers that are far apart put one detector almost straight behind another. Layers that are close make the
 * neighbours in direction a thick patch; so do the edges of a box, but only for a few detectors. */
bool
HasLayers(const std::vector<Vec3> & positions, const Vec3 & center)
{
  constexpr std::size_t   Neighbours = 9;
  constexpr double        Steep = 6.0;  // along the ray over across it: 80 degrees, which hardly any one sheet reaches
  constexpr double        Apart = 0.01; // of the distance; layers that are closer act as one
  constexpr double        Thick = 0.15; // of a patch's length
  const std::vector<Vec3> directions = DirectionsFrom(center, positions);
  const NeighbourSearch   search(directions);
  double                  hidden = 0.0;
  double                  thick = 0.0;
  for (std::size_t i = 0; i < positions.size(); ++i)
  {
    const double distance = Norm(positions[i] - center);
    const auto   hides = [&](std::size_t other) {
      const double along = std::abs(Norm(positions[other] - center) - distance);
      return along > distance * std::max(Apart, Steep * Norm(directions[other] - directions[i]));
    };
    const std::vector<std::size_t> others = search.Nearest(directions[i], Neighbours);
    std::vector<Vec3>              patch(others.size());
    std::transform(others.begin(), others.end(), patch.begin(), [&](std::size_t other) { return positions[other]; });
    const Vec3 spread = FitAxes(patch).spread;
    hidden += std::any_of(others.begin(), others.end(), hides) ? 1.0 : 0.0;
    thick += spread[2] > Thick * spread[0] ? 1.0 : 0.0;
  }
  constexpr double Some = 0.05;
  constexpr double Many = 0.4;
  constexpr double FewestForPatches = 200.0; // with fewer, the curvature alone makes a patch thick
  const auto       count = static_cast<double>(positions.size());
  return hidden > Some * count || (thick > Many * count && count >= FewestForPatches);
}
} // namespace

bool
Overlaps(const Surface & surface, const Vec3 & center)
{
  if (surface.positions.size() < FewestInPoses)
  {
    return false;
  }
  return surface.dimension == 2 ? Zigzags(surface.positions, center) : HasLayers(surface.positions, center);
}

void
ShareWeights(std::vector<double> & weights, const std::vector<Vec3> & places, unsigned dimension)
{
  // The reach must hold several detectors of each pose, and be small beside a pose.
  constexpr double FewestGaps = 4.0;
  constexpr double MostGaps = 100.0;
  constexpr double ShareOfCurve = 0.01;
  const auto       count = static_cast<double>(weights.size());
  const double     total = std::accumulate(weights.begin(), weights.end(), 0.0);
  const double     gap = dimension == 2 ? total / count : std::sqrt(total / count);
  const double     reach = gap * (dimension == 2 ? std::clamp(ShareOfCurve * count, FewestGaps, MostGaps) : FewestGaps);
  const NeighbourSearch search(places);

  std::vector<double> shared(weights.size());
  for (std::size_t i = 0; i < weights.size(); ++i)
  {
    double sum = 0.0;
    double sharers = 0.0;
    for (const std::size_t other : search.Nearest(places[i], places.size(), reach))
    {
      const double nearness = Hat(Norm(places[other] - places[i]) / reach);
      sum += nearness * weights[other];
      sharers += nearness;
    }
    shared[i] = sum / sharers;
  }
  const double factor = total / std::accumulate(shared.begin(), shared.end(), 0.0);
  std::transform(shared.begin(), shared.end(), weights.begin(), [factor](double weight) { return factor * weight; });
}

void
WeighDirections(Surface & surface, const LocalNormals & normals)
{
  Surface unit = surface;
  unit.positions = DirectionsFrom(surface.ball.center, surface.positions);
  unit.shape = SurfaceShape::Round;
  unit.ball = { {}, 1.0 };
  std::transform(
    unit.positions.begin(), unit.positions.end(), unit.normals.begin(), [](const Vec3 & ray) { return Vec3() - ray; });
  if (surface.dimension == 2)
  {
    WeighCurve(unit, { {}, Grid().axes, {} });
  }
  else
  {
    WeighCells(unit, FitAxes(unit.positions));
  }
  ShareWeights(unit.weights, unit.positions, surface.dimension);

  constexpr double LeastCosine = 0.25; // a normal that misses the centre by more is taken for a mistake
  for (std::size_t i = 0; i < surface.positions.size(); ++i)
  {
    const Vec3 & inward = unit.normals[i];
    const Vec3   local = normals[i].value_or(inward);
    const Vec3   normal = std::abs(Dot(local, inward)) < LeastCosine ? inward : local;
    const double cosine = Dot(normal, inward);
    const double distance = Norm(surface.positions[i] - surface.ball.center);
    surface.normals[i] = std::copysign(1.0, cosine) * normal;
    surface.weights[i] = unit.weights[i] * std::pow(distance, surface.dimension - 1) / std::abs(cosine);
  }
}
} // namespace itk::pat
