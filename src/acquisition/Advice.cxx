#include "acquisition/Advice.h"

#include "core/Refuse.h"
#include "surface/Fit.h"

#include <algorithm>

namespace itk::pat
{
std::vector<std::string>
BrokenAssumptions(const Acquisition & acquisition, const Grid & grid)
{
  const Surface &          surface = acquisition.surface;
  std::vector<std::string> broken;
  if (surface.shape == SurfaceShape::Flat)
  {
    broken.emplace_back("a flat array sees from one side only");
  }
  else if (IsRingInSpace(surface))
  {
    broken.emplace_back("a ring hears a volume from one plane only");
  }
  else if (surface.Coverage() < 0.95)
  {
    broken.push_back(Text("the detectors cover ", std::lround(100.0 * surface.Coverage()), " % of all directions"));
  }
  if (surface.shape == SurfaceShape::General)
  {
    broken.push_back(Text("they lie on no ", surface.dimension == 2 ? "circle" : "sphere"));
  }

  // Streaks appear where neighbouring detectors differ by more than a few resolved lengths in their distance to a
  // pixel.
  const double sine = surface.shape == SurfaceShape::Flat
                        ? 1.0
                        : std::min(DistanceRange(grid, surface.ball.center).high / surface.ball.radius, 1.0);
  const double resolved = std::max(SpacingRange(grid).low, acquisition.Path().step);
  if (surface.Pitch() * sine > 7.0 * resolved)
  {
    broken.push_back(Text(surface.positions.size(), " detectors are too few for this grid"));
  }
  if (surface.shape != SurfaceShape::Flat && Norm(CenterOf(grid) - surface.ball.center) > surface.ball.radius)
  {
    broken.emplace_back("the grid's center lies outside the detectors");
  }
  return broken;
}

double
ShareHearing(const Acquisition & acquisition, const Vec3 & point)
{
  const SampleTimes         path = acquisition.Path();
  const std::vector<Vec3> & positions = acquisition.surface.positions;
  const auto                hearing = std::count_if(positions.begin(), positions.end(), [&](const Vec3 & position) {
    return Norm(point - position) >= path.start && Norm(point - position) <= path.End();
  });
  return static_cast<double>(hearing) / static_cast<double>(positions.size());
}
} // namespace itk::pat
