#include "io/picture/Depth.h"

#include "core/Grids.h"
#include "itk/Convert.h"

namespace itk::pat
{
std::optional<Vec3>
DepthDirection(const DetectorGeometry & geometry, const Grid & grid)
{
  Vec3   normals;
  Vec3   positions;
  double total = 0.0;
  for (SizeValueType i = 0; i < geometry.GetNumberOfDetectors(); ++i)
  {
    const double weight = geometry.GetWeight(i);
    normals = normals + weight * ToVec3(geometry.GetNormal(i));
    positions = positions + weight * ToVec3(geometry.GetPosition(i));
    total += weight;
  }
  Vec3 depth = (1.0 / total) * normals;
  // A flat array hears both of its sides alike, so the grid says which is meant.
  if (geometry.GetShape() == PhotoacousticEnums::SurfaceShape::Flat &&
      Dot(depth, CenterOf(grid) - (1.0 / total) * positions) < -0.5 * SpacingRange(grid).low)
  {
    depth = -1.0 * depth;
  }
  if (grid.size[2] == 1)
  {
    depth = depth - Dot(depth, grid.axes[2]) * grid.axes[2];
  }
  constexpr double LeastMeanNormal = 0.05; // that of a ring with an opening of 17 degrees
  return Norm(depth) > LeastMeanNormal ? std::optional(depth) : std::nullopt;
}
} // namespace itk::pat
