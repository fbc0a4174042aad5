// Whether detectors fill an area, as a raster does. An array that is turned in its plane also covers one, but leaves
// room in it for the object.
#include "core/Math.h"
#include "surface/Fit.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** The outermost points in some directions of the plane: corners of their convex hull. */
std::vector<Vec3>
CornersOfHull(const std::vector<Vec3> & points, const PrincipalAxes & frame)
{
  constexpr int     Directions = 12;
  std::vector<Vec3> corners(Directions);
  for (int n = 0; n < Directions; ++n)
  {
    const double angle = 2.0 * Pi * (n + 0.25) / Directions; // along no edge of a raster, whose points would tie
    const Vec3   outward =
      std::cos(angle) / frame.spread[0] * frame.axes[0] + std::sin(angle) / frame.spread[1] * frame.axes[1];
    corners[n] = *std::max_element(
      points.begin(), points.end(), [&](const Vec3 & a, const Vec3 & b) { return Dot(a - b, outward) < 0.0; });
  }
  return corners;
}

/** True if a disc of this radius is empty about the centroid, or halfway between two corners of the hull. */
bool
HasRoom(const std::vector<Vec3> & points, const PrincipalAxes & frame, double radius)
{
  const auto isEmpty = [&](const Vec3 & middle) {
    return std::none_of(points.begin(), points.end(), [&](const Vec3 & point) {
      return Square(Dot(point - middle, frame.axes[0])) + Square(Dot(point - middle, frame.axes[1])) < Square(radius);
    });
  };
  const std::vector<Vec3> corners = CornersOfHull(points, frame);
  for (std::size_t a = 0; a < corners.size(); ++a)
  {
    for (std::size_t b = 0; b < a; ++b)
    {
      if (isEmpty(0.5 * (corners[a] + corners[b])))
      {
        return true;
      }
    }
  }
  return isEmpty(frame.centroid);
}
} // namespace

bool
FillsItsPlane(const std::vector<Vec3> & positions)
{
  const PrincipalAxes frame = FitAxes(positions);
  const auto          count = static_cast<double>(positions.size());
  const double        length = std::sqrt(12.0) * frame.spread[0]; // of evenly spread detectors
  const double        width = std::sqrt(12.0) * frame.spread[1];
  if (width <= 1e-3 * length || FitBall(positions, frame, 2).misfit < 0.3 * frame.spread[1])
  {
    return false;
  }
  // A narrow strip may be a rough line. A raster of n rows has n^2 detectors within a square of its width.
  constexpr double Narrow = 0.2;
  constexpr double FewestInSquare = 8.0;
  if (width < Narrow * length && count * width / length < FewestInSquare)
  {
    return false;
  }
  constexpr double Room = 0.65; // of the spread: three rows leave 0.61, and two lines that face each other 1
  const double     pitch = std::sqrt(length * width / count);
  return !HasRoom(positions, frame, std::max(Room * frame.spread[1], pitch));
}
} // namespace itk::pat
