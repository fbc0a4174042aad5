// The length that each detector on a curve stands for: half the way to each of its two neighbours.
#include "core/Math.h"
#include "core/Quantile.h"
#include "surface/Overlap.h"
#include "surface/Weights.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
namespace
{
/** A place on the curve. Where poses coincide, several detectors share it. */
struct Station
{
  double place = 0.0; /**< The length along a straight array, else the angle. */
  Vec3   position;
};

struct Stations
{
  std::vector<Station>     inOrder;
  std::vector<std::size_t> ofDetector;
};

Stations
StationsOf(const Surface & surface, const PrincipalAxes & frame)
{
  const std::size_t                           count = surface.positions.size();
  const bool                                  flat = surface.shape == SurfaceShape::Flat;
  const bool                                  round = surface.shape == SurfaceShape::Round;
  std::vector<std::pair<double, std::size_t>> order;
  order.reserve(count);
  for (std::size_t i = 0; i < count; ++i)
  {
    const Vec3   offset = surface.positions[i] - (round ? surface.ball.center : frame.centroid);
    const double along = Dot(offset, frame.axes[0]);
    order.emplace_back(flat ? along : std::atan2(Dot(offset, frame.axes[1]), along), i);
  }
  std::sort(order.begin(), order.end());

  // Detectors are at one place if they are much closer than the mean gap, which an arc's opening does not count in.
  constexpr double SamePlace = 0.1;
  const double     span = order.back().first - order.front().first;
  double           opening = 2.0 * Pi - span;
  for (std::size_t n = 1; n < count; ++n)
  {
    opening = std::max(opening, order[n].first - order[n - 1].first);
  }
  const double tolerance = SamePlace * (flat ? span : 2.0 * Pi - opening) / static_cast<double>(count);
  Stations     stations{ {}, std::vector<std::size_t>(count) };
  for (const auto & [place, detector] : order)
  {
    const bool acrossSeam = !flat && order.front().first + 2.0 * Pi - place <= tolerance;
    if (stations.inOrder.empty() || (place - stations.inOrder.back().place > tolerance && !acrossSeam))
    {
      stations.inOrder.push_back({ place, surface.positions[detector] });
    }
    stations.ofDetector[detector] = acrossSeam ? 0 : stations.inOrder.size() - 1;
  }
  return stations;
}

/** A gap is an opening, which no detector stands for, if it is far wider than most and over a twelfth of the whole. */
double
WidestFilledGap(std::vector<double> gaps)
{
  const double whole = std::accumulate(gaps.begin(), gaps.end(), 0.0);
  gaps.erase(std::remove_if(gaps.begin(), gaps.end(), [&](double gap) { return gap <= 1e-9 * whole; }), gaps.end());
  return gaps.empty() ? 0.0 : std::max(2.5 * Quantile(gaps, 0.85), whole / 12.0);
}

/** Poses of a straight array that lie behind each other, by more than the gaps along it, share their weight evenly. */
void
ShareAmongLayers(Surface & surface, const PrincipalAxes & frame)
{
  if (surface.dimension != 2 || frame.spread[1] <= surface.Pitch())
  {
    return;
  }
  std::vector<Vec3> places(surface.positions.size());
  std::transform(surface.positions.begin(), surface.positions.end(), places.begin(), [&](const Vec3 & position) {
    return Vec3(Dot(position, frame.axes[0]));
  });
  ShareWeights(surface.weights, places, 2);
}
} // namespace

void
WeighCurve(Surface & surface, const PrincipalAxes & frame)
{
  const Stations               found = StationsOf(surface, frame);
  const std::vector<Station> & stations = found.inOrder;
  const std::size_t            count = stations.size();
  const bool                   flat = surface.shape == SurfaceShape::Flat;
  const bool                   round = surface.shape == SurfaceShape::Round;

  // Gap n leads from the n-th station to the next. A straight array has none after its last.
  std::vector<double> gaps(count);
  std::vector<Vec3>   chords(count);
  for (std::size_t n = 0; n < count; ++n)
  {
    const Station & next = stations[(n + 1) % count];
    const double    step = next.place - stations[n].place;
    const double    angle = step + (n + 1 == count ? 2.0 * Pi : 0.0);
    chords[n] = next.position - stations[n].position;
    gaps[n] = round ? surface.ball.radius * angle : (flat ? std::max(step, 0.0) : Norm(chords[n]));
  }
  const double widest = WidestFilledGap(gaps);
  const auto   isOpen = [&](std::size_t n) { return gaps[n] > widest || (flat && n + 1 == count); };

  std::vector<double> sharers(count);
  for (const std::size_t n : found.ofDetector)
  {
    sharers[n] += 1.0;
  }
  for (std::size_t detector = 0; detector < surface.positions.size(); ++detector)
  {
    // Beside an opening, a station stands for as much on that side as on the other.
    const std::size_t n = found.ofDetector[detector];
    const std::size_t previous = (n + count - 1) % count;
    const std::size_t before = isOpen(previous) ? n : previous;
    const std::size_t after = isOpen(n) ? previous : n;
    const Vec3        tangent = chords[before] + chords[after];
    const bool        tilted = !flat && !round && !isOpen(before) && Norm(tangent) > 0.0;
    const double      along = isOpen(before) ? 0.4 * widest : 0.5 * (gaps[before] + gaps[after]);
    const double      length = tilted ? 0.5 * Norm(tangent) : along;
    surface.weights[detector] = length / sharers[n];
    if (tilted)
    {
      surface.normals[detector] = (1.0 / Norm(tangent)) * Cross(Cross(frame.axes[0], frame.axes[1]), tangent);
    }
  }
  if (flat)
  {
    ShareAmongLayers(surface, frame);
  }
}
} // namespace itk::pat
