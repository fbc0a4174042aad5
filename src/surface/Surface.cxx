#include "surface/Surface.h"

#include "core/Math.h"
#include "core/Refuse.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
void
RequireUsablePositions(unsigned dimension, const std::vector<Vec3> & positions)
{
  if (positions.empty())
  {
    Refuse("The geometry has no detectors.");
  }
  for (std::size_t i = 0; i < positions.size(); ++i)
  {
    if (!(Norm(positions[i]) < 1e9))
    {
      Refuse("Detector ",
             i,
             " has no usable position: (",
             positions[i][0],
             ", ",
             positions[i][1],
             ", ",
             positions[i][2],
             ") mm.");
    }
    if (dimension == 2 && positions[i][2] != 0.0)
    {
      Refuse("Detector ", i, " of a 2D geometry lies off the plane, at z = ", positions[i][2], " mm.");
    }
  }
  if (positions.size() > 1 &&
      std::all_of(positions.begin(), positions.end(), [&](const Vec3 & p) { return Norm(p - positions[0]) < 1e-9; }))
  {
    Refuse("All ", positions.size(), " detectors are at the same place. Check the positions and their unit.");
  }
}

double
BoundaryMeasure(unsigned dimension, double radius)
{
  return dimension == 2 ? 2.0 * Pi * radius : 4.0 * Pi * radius * radius;
}

double
Surface::Coverage() const
{
  if (shape == SurfaceShape::Flat)
  {
    return 0.0;
  }
  double seen = 0.0;
  for (std::size_t i = 0; i < positions.size(); ++i)
  {
    const Vec3 inward = ball.center - positions[i];
    if (const double distance = Norm(inward); distance > 0.0)
    {
      seen += weights[i] * std::abs(Dot(normals[i], inward)) / distance / BoundaryMeasure(dimension, distance);
    }
  }
  return seen;
}

double
Surface::Pitch() const
{
  return std::pow(std::accumulate(weights.begin(), weights.end(), 0.0) / static_cast<double>(weights.size()),
                  1.0 / (dimension - 1));
}

std::optional<Ball>
Surface::Enclosure() const
{
  if (facing == Facing::Outward || Coverage() < 0.6)
  {
    return {};
  }
  Ball enclosure{ ball.center, 0.0 };
  for (const Vec3 & position : positions)
  {
    enclosure.radius = std::max(enclosure.radius, Norm(position - ball.center));
  }
  enclosure.radius *= 1.0 + 1e-5; // a pixel on the circle stays inside, however it is rounded
  return enclosure;
}

bool
Surface::SuitsIsometry() const
{
  return shape == SurfaceShape::Round && facing == Facing::Inward && Coverage() > 0.45;
}

double
Surface::IsometryConstant() const
{
  // What lies before a convex array is seen from one side, however far the array goes round.
  return 0.5 * ball.radius * (facing == Facing::Outward ? 0.5 : std::max(Coverage(), 0.5));
}

bool
Surface::operator==(const Surface & other) const
{
  return dimension == other.dimension && positions == other.positions && normals == other.normals &&
         weights == other.weights && shape == other.shape && ball.center == other.ball.center &&
         ball.radius == other.ball.radius && facing == other.facing;
}
} // namespace itk::pat
