// The side that a curved array looks at.
#include "core/Math.h"
#include "surface/Surface.h"

#include <algorithm>

namespace itk::pat
{
void
Face(Surface & surface, Facing facing)
{
  if (surface.shape == SurfaceShape::Flat || surface.facing == facing)
  {
    return;
  }
  surface.facing = facing;
  for (std::size_t i = 0; i < surface.normals.size(); ++i)
  {
    // A user's own normal may point that way already.
    const bool outward = Dot(surface.normals[i], surface.positions[i] - surface.ball.center) > 0.0;
    if (outward != (facing == Facing::Outward))
    {
      surface.normals[i] = Vec3() - surface.normals[i];
    }
  }
}

bool
LiesBeyond(const Surface & surface, const Vec3 & point)
{
  constexpr double Half = 0.55; // with room for the outer halves of the end detectors
  if (surface.shape == SurfaceShape::Flat || surface.Coverage() > Half)
  {
    return false;
  }
  const auto   nearer = [&point](const Vec3 & a, const Vec3 & b) { return Norm(a - point) < Norm(b - point); };
  const Vec3 & nearest = *std::min_element(surface.positions.begin(), surface.positions.end(), nearer);
  return Dot(point - nearest, nearest - surface.ball.center) > 0.0;
}
} // namespace itk::pat
