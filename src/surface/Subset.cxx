// A surface without some of its detectors.
#include "core/Math.h"
#include "core/Quantile.h"
#include "surface/Neighbours.h"
#include "surface/Surface.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** Weights that differ by less than this share of the largest were derived alike, and perhaps stored as text. */
constexpr double SameWeight = 1e-9;

Surface
Rederived(const Surface & whole, std::vector<Vec3> positions)
{
  const bool onCircle = whole.dimension == 2 && whole.shape == SurfaceShape::Round;
  return DescribeSurface(
    whole.dimension, std::move(positions), onCircle ? std::optional<Ball>(whole.ball) : std::nullopt);
}

bool
AreSame(const std::vector<double> & a, const std::vector<double> & b)
{
  const double tolerance = SameWeight * *std::max_element(a.begin(), a.end());
  return std::equal(
    a.begin(), a.end(), b.begin(), [tolerance](double x, double y) { return std::abs(x - y) <= tolerance; });
}

/** True for the equal shares of a sphere or a hemisphere that detectors on a spiral are given. */
bool
HasSpiralWeights(const Surface & surface)
{
  const std::size_t count = surface.weights.size();
  const double      share = BoundaryMeasure(3, surface.ball.radius) / static_cast<double>(count);
  return surface.dimension == 3 && (AreSame(surface.weights, std::vector(count, share)) ||
                                    AreSame(surface.weights, std::vector(count, 0.5 * share)));
}

std::vector<std::size_t>
Complement(const std::vector<std::size_t> & kept, std::size_t count)
{
  std::vector<std::size_t> others;
  for (std::size_t i = 0; i < count; ++i)
  {
    if (!std::binary_search(kept.begin(), kept.end(), i))
    {
      others.push_back(i);
    }
  }
  return others;
}

/** A detector can stand in for one beside it, but not for a whole block: its trace would become a streak. So those on
 * the rim of a hole gain only as much as the others do. `before` are the weights that the whole surface derives. */
void
LeaveHolesOpen(const Surface &                  whole,
               const std::vector<double> &      before,
               const std::vector<std::size_t> & kept,
               const std::vector<std::size_t> & skipped,
               Surface &                        subset)
{
  // A skipped detector lies in a hole if no two kept ones are within this many of their pitches: four in a row make
  // one.
  constexpr double Reach = 2.5;

  std::vector<double> gains(kept.size(), 1.0);
  for (std::size_t n = 0; n < kept.size(); ++n)
  {
    gains[n] = before[kept[n]] > 0.0 ? subset.weights[n] / before[kept[n]] : 1.0;
  }
  const double          usualGain = std::max(Median(gains), 1.0);
  const double          pitch = std::pow(Median(subset.weights), 1.0 / (whole.dimension - 1));
  const std::size_t     neighbours = whole.dimension == 2 ? 2 : 6;
  const NeighbourSearch search(subset.positions);
  for (const std::size_t i : skipped)
  {
    const std::vector<std::size_t> rim = search.Nearest(whole.positions[i], neighbours);
    if (rim.size() < 2 || Norm(subset.positions[rim[1]] - whole.positions[i]) <= Reach * pitch)
    {
      continue;
    }
    for (const std::size_t n : rim)
    {
      subset.weights[n] = std::min(subset.weights[n], usualGain * before[kept[n]]);
    }
  }
}
} // namespace

Surface
SubsetOf(const Surface & whole, const std::vector<std::size_t> & kept)
{
  const std::vector<std::size_t> skipped = Complement(kept, whole.positions.size());
  if (skipped.empty())
  {
    return whole;
  }
  std::vector<Vec3> positions(kept.size());
  std::transform(kept.begin(), kept.end(), positions.begin(), [&](std::size_t i) { return whole.positions[i]; });
  Surface subset = Rederived(whole, std::move(positions));
  std::transform(kept.begin(), kept.end(), subset.normals.begin(), [&](std::size_t i) { return whole.normals[i]; });
  subset.facing = whole.facing;
  const std::vector<double> derived =
    HasSpiralWeights(whole) ? whole.weights : Rederived(whole, whole.positions).weights;
  LeaveHolesOpen(whole, derived, kept, skipped, subset);
  if (AreSame(whole.weights, derived))
  {
    return subset;
  }

  // The user's weight over the derived one is a density. What a detector gains in length or area, it gains at the
  // density of the skipped one next to it. A detector that the user has switched off stays off.
  const auto density = [&](std::size_t i) { return derived[i] > 0.0 ? whole.weights[i] / derived[i] : 0.0; };
  for (std::size_t n = 0; n < kept.size(); ++n)
  {
    const std::size_t own = kept[n];
    const auto        distance = [&](std::size_t i) { return Norm(whole.positions[i] - whole.positions[own]); };
    const std::size_t nearest = *std::min_element(
      skipped.begin(), skipped.end(), [&](std::size_t a, std::size_t b) { return distance(a) < distance(b); });
    const double gained = subset.weights[n] - derived[own];
    const bool   takesOver = gained > 0.0 && whole.weights[own] > 0.0;
    subset.weights[n] = whole.weights[own] + gained * density(takesOver ? nearest : own);
  }
  subset.shape = whole.shape;
  subset.ball = whole.ball;
  return subset;
}
} // namespace itk::pat
