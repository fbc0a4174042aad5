#pragma once

#include "io/Formats.h"
#include "itkDetectorGeometry.h"

namespace itk::pat
{
/** Positions in mm from a table. `unit` overrides the header's; empty means the header's, or else mm. */
std::vector<Vec3>
DetectorsFromTable(const Table & table, const std::string & unit);

/** Positions from an array of N x 2, N x 3, 2 x N or 3 x N. */
std::vector<Vec3>
DetectorsFromArray(Array & array, const std::string & unit);

/** Detectors as a file gives them: a whole geometry, if it is one of ours, or else positions. */
struct DetectorFile
{
  DetectorGeometry::Pointer geometry;
  std::vector<Vec3>         positions;
  bool                      fixedUnit = false; /**< Its format leaves no choice of the unit. */
};

DetectorFile
ReadDetectorFile(const std::string & path, const std::string & dataset, const std::string & unit);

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

/** A 2D geometry in the plane if one is given, else a 3D one. */
DetectorGeometry::Pointer
MakeGeometry(std::vector<Vec3> positions, const std::optional<Plane> & plane);

/** The same for a wanted dimension, where 0 means 2 if possible. */
DetectorGeometry::Pointer
MakeGeometry(std::vector<Vec3> positions, const std::vector<double> & fieldOfView, unsigned dimension);

/** The factor to mm for a column: by its header, or else by a title such as "units: m". */
double
LengthFactor(const Table & table, std::string_view header);
} // namespace itk::pat
