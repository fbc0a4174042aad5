#pragma once

#include "surface/Fit.h"

namespace itk::pat
{
/** Sets the lengths that detectors on a curve in the plane of the first two axes stand for, and for a general curve
 * their normals. The curve must be straight, or star-shaped about the centre. */
void
WeighCurve(Surface & surface, const PrincipalAxes & frame);

/** Sets the areas of the detectors' Voronoi cells, and for a general surface their normals. */
void
WeighCells(Surface & surface, const PrincipalAxes & frame);
} // namespace itk::pat
