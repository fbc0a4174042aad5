#include "core/Math.h"
#include "surface/Weights.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
namespace
{
/** A gap is an opening, which no detector stands for, if it is far wider than most and over a twelfth of the whole. */
double
WidestFilledGap(std::vector<double> gaps)
{
  const double whole = std::accumulate(gaps.begin(), gaps.end(), 0.0);
  gaps.erase(std::remove_if(gaps.begin(), gaps.end(), [&](double gap) { return gap <= 1e-9 * whole; }), gaps.end());
  std::sort(gaps.begin(), gaps.end());
  return gaps.empty() ? 0.0 : std::max(2.5 * gaps[(gaps.size() - 1) * 85 / 100], whole / 12.0);
}
} // namespace

void
WeighCurve(Surface & surface, const PrincipalAxes & frame)
{
  const std::size_t                           count = surface.positions.size();
  const bool                                  flat = surface.shape == SurfaceShape::Flat;
  const bool                                  round = surface.shape == SurfaceShape::Round;
  std::vector<std::pair<double, std::size_t>> order(count);
  for (std::size_t i = 0; i < count; ++i)
  {
    const Vec3   offset = surface.positions[i] - (round ? surface.ball.center : frame.centroid);
    const double along = Dot(offset, frame.axes[0]);
    order[i] = { flat ? along : std::atan2(Dot(offset, frame.axes[1]), along), i };
  }
  std::sort(order.begin(), order.end());

  // Gap n leads from the n-th detector along the curve to the next. A straight array has none after its last.
  std::vector<double> gaps(count);
  std::vector<Vec3>   chords(count);
  for (std::size_t n = 0; n < count; ++n)
  {
    const auto & [place, detector] = order[n];
    const auto & [nextPlace, next] = order[(n + 1) % count];
    chords[n] = surface.positions[next] - surface.positions[detector];
    const double angle = nextPlace - place + (n + 1 == count ? 2.0 * Pi : 0.0);
    gaps[n] = round ? surface.ball.radius * angle : (flat ? std::max(nextPlace - place, 0.0) : Norm(chords[n]));
  }
  const double widest = WidestFilledGap(gaps);
  const auto   isOpen = [&](std::size_t n) { return gaps[n] > widest || (flat && n + 1 == count); };

  for (std::size_t n = 0; n < count; ++n)
  {
    // Beside an opening, a detector stands for as much on that side as on the other.
    const std::size_t previous = (n + count - 1) % count;
    const std::size_t before = isOpen(previous) ? n : previous;
    const std::size_t after = isOpen(n) ? previous : n;
    const std::size_t detector = order[n].second;
    surface.weights[detector] = isOpen(before) ? 0.4 * widest : 0.5 * (gaps[before] + gaps[after]);
    const Vec3 tangent = chords[before] + chords[after];
    if (!flat && !round && !isOpen(before) && Norm(tangent) > 0.0)
    {
      surface.weights[detector] = 0.5 * Norm(tangent);
      surface.normals[detector] = (1.0 / Norm(tangent)) * Cross(Cross(frame.axes[0], frame.axes[1]), tangent);
    }
  }
}
} // namespace itk::pat
