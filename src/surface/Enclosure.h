// The part of a grid that the detectors surround.
#pragma once

#include "core/Grids.h"
#include "surface/Surface.h"

namespace itk::pat
{
/** The points of a grid within a ball; all of them if there is none. */
Mask
PointsWithin(const Grid & grid, const std::optional<Ball> & ball);

/** Refuses a grid that lies wholly outside detectors that surround something. */
void
RequireSomeEnclosed(const Surface & surface, const Grid & grid);

/** Sets the image to zero outside a ball, if there is one. */
void
MaskOutside(const std::optional<Ball> & ball, const Grid & grid, float * image);
} // namespace itk::pat
