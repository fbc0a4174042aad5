// The grid on which a scan is best shown, as far as its user leaves that open.
#pragma once

#include "acquisition/Acquisition.h"
#include "core/Box.h"
#include "itkPhotoacousticSettings.h"

namespace itk::pat
{
/** The corners of a field of view of four or six bounds; none of an empty one. */
std::vector<Vec3>
CornersOf(const std::vector<double> & bounds);

/** The box of a field of view, if it has an extent along at least two axes. */
std::optional<Box>
ViewOf(const std::vector<double> & bounds);

/** `fieldOfView` may be empty. The grid is not checked to fit in memory. */
Grid
DefaultGrid(const Acquisition & acquisition, const std::vector<double> & fieldOfView, const GridRequest & request);
} // namespace itk::pat
