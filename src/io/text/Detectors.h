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
  DetectorGeometry::Pointer     geometry;
  std::vector<Point<double, 3>> positions;
  unsigned                      dimension = 0;     /**< Of the images, if the file implies one. */
  bool                          fixedUnit = false; /**< Its format leaves no choice of the unit. */
  std::optional<std::string>    warning;
};

DetectorFile
ReadDetectorFile(const std::string & path, const std::string & dataset, const std::string & unit);

/** The factor to mm for a column: by its header, or else by a title such as "units: m". */
double
LengthFactor(const Table & table, std::string_view header);
} // namespace itk::pat
