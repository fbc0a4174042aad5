// Whether detectors image a plane or a volume, and which plane.
#pragma once

#include "core/Math.h"
#include "itkPhotoacousticGrid.h"

#include <optional>
#include <string>

namespace itk::pat
{
/** The plane of a 2D image within a scanner's 3D coordinates. */
struct Plane
{
  std::array<Vec3, 2> axes{ { { 1, 0, 0 }, { 0, 1, 0 } } };
  std::string         name = "x-y";

  [[nodiscard]] Vec3
  Project(const Vec3 & point) const
  {
    return { Dot(point, axes[0]), Dot(point, axes[1]) };
  }
};

/** The plane that the detectors lie in, if they do. For a straight array the field of view, if any, picks one. */
std::optional<Plane>
FindPlane(const std::vector<Vec3> & positions, const std::vector<double> & fieldOfView);

/** 2 for detectors in a plane, unless they fill it; else 3. */
unsigned
NaturalDimension(const std::vector<Vec3> & positions, const std::vector<double> & fieldOfView);
} // namespace itk::pat
