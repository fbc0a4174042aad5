// The strongest sample of the traces puts a source on a circle or sphere about its detector. Delay and sum over that
// circle finds the direction in which the other detectors agree, and that lies either before the array or behind it.
#include "acquisition/FacingAdvice.h"

#include "core/Math.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** The side on which the traces focus clearly better, if there is one. */
std::optional<Facing>
SideOfFocus(const Acquisition & acquisition, const float * traces)
{
  constexpr double      NearField = 0.1; // of the radius; it holds the laser's spike, and both sides look alike there
  constexpr std::size_t MostDetectors = 96;
  constexpr double      Clearly = 1.3;
  const Surface &       surface = acquisition.surface;
  const SampleTimes     path = acquisition.Path();
  const auto            samples = static_cast<double>(path.count);
  const std::size_t     stride = DivideUp(surface.positions.size(), MostDetectors);
  const double          skipped = std::clamp((NearField * surface.ball.radius - path.start) / path.step, 0.0, samples);

  float  strongest = 0.0F;
  Vec3   listener;
  double distance = 0.0;
  for (std::size_t i = 0; i < surface.positions.size(); i += stride)
  {
    for (auto j = static_cast<std::size_t>(skipped); j < path.count; ++j)
    {
      if (const float value = std::abs(traces[i * path.count + j]); value > strongest)
      {
        strongest = value;
        listener = surface.positions[i];
        distance = path.At(static_cast<double>(j));
      }
    }
  }

  const std::size_t directions = surface.dimension == 2 ? 4096 : 32768; // 0.1 and 1.1 degrees apart
  double            inside = 0.0;
  double            outside = 0.0;
  for (std::size_t n = 0; n < directions; ++n)
  {
    const Vec3 point = listener + distance * SpreadDirection(n, directions, surface.dimension);
    double     sum = 0.0;
    double     ahead = 0.0;
    for (std::size_t i = 0; i < surface.positions.size(); i += stride)
    {
      const Vec3   offset = point - surface.positions[i];
      const double sample = std::round((Norm(offset) - path.start) / path.step);
      sum += sample >= 0.0 && sample < samples ? traces[i * path.count + static_cast<std::size_t>(sample)] : 0.0F;
      ahead += Dot(offset, surface.ball.center - surface.positions[i]);
    }
    double & best = ahead > 0.0 ? inside : outside;
    best = std::max(best, std::abs(sum));
  }
  if (std::max(inside, outside) <= Clearly * std::min(inside, outside))
  {
    return {};
  }
  return inside > outside ? Facing::Inward : Facing::Outward;
}

/** A probe's coordinates begin at its face, and a concave array's near its centre of curvature. */
bool
OriginIsAtTheFace(const Surface & surface)
{
  const auto nearer = [](const Vec3 & a, const Vec3 & b) { return Norm(a) < Norm(b); };
  return nearer(*std::min_element(surface.positions.begin(), surface.positions.end(), nearer), surface.ball.center);
}
} // namespace

std::optional<ScanRemark>
RemarkOnFacing(const Acquisition & acquisition, const float * traces, bool hasFieldOfView)
{
  const Surface & surface = acquisition.surface;
  if (surface.shape == SurfaceShape::Flat || surface.facing == Facing::Outward || surface.Enclosure())
  {
    return {};
  }
  const std::optional<Facing> side = traces != nullptr ? SideOfFocus(acquisition, traces) : std::nullopt;
  if (side == Facing::Outward)
  {
    return ScanRemark{ Concern::UnstatedFacing,
                       Severity::Warning,
                       "The detectors are taken to look at their center, but the strongest source lies behind them, as "
                       "it does for a convex probe." };
  }
  constexpr double WidestProbe = 0.3; // of all directions; those that go further round are rare
  if (!side && !hasFieldOfView && surface.Coverage() < WidestProbe && OriginIsAtTheFace(surface))
  {
    return ScanRemark{ Concern::UnstatedFacing, Severity::Note, "the detectors are taken to look at their center" };
  }
  return {};
}
} // namespace itk::pat
