// Between lists of ITK's points and those of the numerics.
#pragma once

#include "core/Refuse.h"
#include "itkPhotoacousticImageAccess.h"

#include <vector>

namespace itk::pat
{
using Points = std::vector<Point<double, 3>>;

inline std::vector<Vec3>
ToVec3s(const Points & points)
{
  std::vector<Vec3> converted(points.size());
  std::transform(points.begin(), points.end(), converted.begin(), [](const auto & point) { return ToVec3(point); });
  return converted;
}

inline Points
ToPoints(const std::vector<Vec3> & points)
{
  Points converted(points.size());
  std::transform(points.begin(), points.end(), converted.begin(), ToPoint);
  return converted;
}

/** From the coordinates of one detector after another. */
inline Points
ToPoints(const std::vector<double> & coordinates, unsigned dimension)
{
  if (dimension == 0 || coordinates.size() % dimension != 0)
  {
    Refuse(coordinates.size(), " coordinates make no whole number of detectors in ", dimension, " dimensions.");
  }
  Points points;
  for (std::size_t i = 0; dimension >= 2 && i < coordinates.size(); i += dimension)
  {
    points.push_back(ToPoint({ coordinates[i], coordinates[i + 1], dimension == 3 ? coordinates[i + 2] : 0.0 }));
  }
  return points;
}
} // namespace itk::pat
