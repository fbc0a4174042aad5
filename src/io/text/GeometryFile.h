#pragma once

#include "itkDetectorGeometry.h"

#include <string_view>

namespace itk::pat
{
/** The geometry file of our own; docs/files.md defines it. The text is already decoded. */
bool
IsGeometryText(std::string_view text);

DetectorGeometry::Pointer
ParseGeometry(std::string_view text, const std::string & name);

std::string
FormatGeometry(const DetectorGeometry & geometry);
/** As .vtp if the path ends so, else as a geometry file. */
void
WriteGeometryFile(const std::string & path, const DetectorGeometry & geometry);
} // namespace itk::pat
