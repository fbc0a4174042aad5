#include "io/picture/Depth.h"

#include "core/Grids.h"
#include "core/Refuse.h"

namespace itk::pat
{
namespace
{
/** The direction in which the array looks into the grid. There is none if the detectors lie evenly around it, or face
 * a single slice. */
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
} // namespace

PictureStyle
StyleOf(const PictureSettings & settings, const Grid & grid)
{
  PictureStyle style;
  if (settings.dynamicRange != 0.0)
  {
    RequirePositive(settings.dynamicRange, "The dynamic range");
    style.dynamicRange = settings.dynamicRange;
  }
  if (settings.depthDown && Norm(settings.depth) > 0.0)
  {
    style.depth = settings.depth;
  }
  else if (settings.depthDown)
  {
    if (settings.geometry == nullptr || settings.geometry->GetNumberOfDetectors() == 0)
    {
      Refuse("A picture with the array at the top needs the detectors' geometry.");
    }
    style.depth = DepthDirection(*settings.geometry, grid);
  }
  return style;
}
} // namespace itk::pat
