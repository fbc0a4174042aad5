// Which way is down, for a picture with the array at the top.
#pragma once

#include "itkDetectorGeometry.h"
#include "itkPhotoacousticGrid.h"

#include <optional>

namespace itk::pat
{
/** The direction in which the array looks into the grid. There is none if the detectors lie evenly around it, or face
 * a single slice. */
std::optional<Vec3>
DepthDirection(const DetectorGeometry & geometry, const Grid & grid);
} // namespace itk::pat
