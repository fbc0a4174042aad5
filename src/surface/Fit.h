#pragma once

#include "surface/Surface.h"

namespace itk::pat
{
/** The centroid of some points, and their axes from the widest to the thinnest. */
struct PrincipalAxes
{
  Vec3                centroid;
  std::array<Vec3, 3> axes;
  Vec3                spread; /**< The root mean square along each axis. */
};

PrincipalAxes
FitAxes(const std::vector<Vec3> & points);

/** Solves the normal equations of a fit of three numbers. It is here so that one file compiles Eigen's solver. */
Vec3
SolveSymmetric(const std::array<Vec3, 3> & matrix, const Vec3 & right);

struct BallFit
{
  Ball   ball;
  double misfit; /**< The root mean square distance from it. */
};

/** The circle (rank 2) or sphere (rank 3) through the points, within the span of the first `rank` axes. */
BallFit
FitBall(const std::vector<Vec3> & points, const PrincipalAxes & frame, unsigned rank);

/** True for detectors that spread over an area, as a raster does, and leave no room in it for an object. */
bool
FillsItsPlane(const std::vector<Vec3> & positions);

/** True for a ring or an arc that serves a 3D image. */
bool
IsRingInSpace(const Surface & surface);
} // namespace itk::pat
