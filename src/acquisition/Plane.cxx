#include "acquisition/Plane.h"

#include "core/Refuse.h"
#include "surface/Fit.h"

namespace itk::pat
{
namespace
{
/** How far detectors may stray from their plane, as shares of their spread. Calibrated positions along a curve get the
 * larger one: it lengthens a path within the plane only by about half its square. */
constexpr double Exact = 1e-4;
constexpr double Calibrated = 1e-2;

/** A rough line is allowed more, since it could not image a volume anyway. */
constexpr double RoughLine = 0.1;

std::optional<Plane>
PlaneWithin(double                      thin,
            const std::vector<Vec3> &   positions,
            const PrincipalAxes &       frame,
            const std::vector<double> & fieldOfView)
{
  std::optional<Plane> plane;
  double               leastDepth = HUGE_VAL;
  for (const std::size_t normal : { 2, 1, 0 })
  {
    double stray = 0.0;
    for (const Vec3 & p : positions)
    {
      stray = std::max(stray, std::abs(p[normal] - frame.centroid[normal]) - 1e-12 * std::abs(p[normal]));
    }
    // How far the field of view reaches out of the plane.
    const double depth = fieldOfView.empty() ? 0.0
                                             : std::abs(fieldOfView[2 * normal] - frame.centroid[normal]) +
                                                 std::abs(fieldOfView[2 * normal + 1] - frame.centroid[normal]);
    if (const double misfit = depth + (stray > Exact * frame.spread[0] ? stray : 0.0);
        stray <= thin && misfit < leastDepth)
    {
      leastDepth = misfit;
      const std::size_t first = normal == 0 ? 1 : 0;
      const std::size_t second = normal == 2 ? 1 : 2;
      plane = Plane{ { Grid().axes[first], Grid().axes[second] }, Text("xyz"[first], "-", "xyz"[second]) };
    }
  }
  if (!plane && frame.spread[2] <= thin)
  {
    // A tilted plane is seen from the side that its normal's largest component points to, with x as near to x as it
    // gets.
    const Vec3 & normal = frame.axes[2];
    const Vec3   reference = std::abs(normal[0]) < 0.9 ? Vec3(1, 0, 0) : Vec3(0, 1, 0);
    const Vec3   along = reference - Dot(reference, normal) * normal;
    const Vec3   x = (1.0 / Norm(along)) * along;
    const Vec3   y = Cross(normal, x);
    plane = Plane{ { x, y }, Text("(", x[0], ", ", x[1], ", ", x[2], ")-(", y[0], ", ", y[1], ", ", y[2], ")") };
  }
  return plane;
}
} // namespace

std::optional<Plane>
FindPlane(const std::vector<Vec3> & positions, const std::vector<double> & fieldOfView)
{
  RequireUsablePositions(3, positions);
  const PrincipalAxes  frame = FitAxes(positions);
  std::optional<Plane> plane = PlaneWithin(Exact * frame.spread[0], positions, frame, fieldOfView);
  if (plane || FillsItsPlane(positions))
  {
    return plane;
  }
  plane = PlaneWithin(Calibrated * frame.spread[0], positions, frame, fieldOfView);
  if (plane || frame.spread[1] > 0.5 * RoughLine * frame.spread[0])
  {
    return plane;
  }
  return PlaneWithin(RoughLine * frame.spread[0], positions, frame, fieldOfView);
}

unsigned
NaturalDimension(const std::vector<Vec3> & positions, const std::vector<double> & fieldOfView)
{
  return FindPlane(positions, fieldOfView) && !FillsItsPlane(positions) ? 2 : 3;
}
} // namespace itk::pat
