// The part of a grid that the detectors surround.
#pragma once

#include "core/Grids.h"
#include "surface/Surface.h"

namespace itk::pat
{
/** The points of a grid within a ball. */
Mask
PointsWithin(const Grid & grid, const Ball & ball);

/** Clears the image outside the detectors, if they surround it. */
void
MaskOutside(const Surface & surface, const Grid & grid, float * image);
} // namespace itk::pat
