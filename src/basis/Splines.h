// The centred B-splines of degree 0 and 3. Between them comes Hat(), and the overlap of each with itself is the next.
#pragma once

#include "core/Math.h"
#include "itkPhotoacousticGrid.h"

namespace itk::pat
{
inline double
BoxSpline(double x)
{
  return x >= -0.5 && x < 0.5 ? 1.0 : 0.0;
}

inline double
CubicSpline(double x)
{
  return (std::pow(std::max(2.0 - std::abs(x), 0.0), 3) - 4.0 * std::pow(Hat(x), 3)) / 6.0;
}

/** The product of a spline's values at the coordinates of a point. */
inline double
AlongEachAxis(double (*spline)(double), const Vec3 & x, unsigned dimension)
{
  return spline(x[0]) * spline(x[1]) * (dimension == 3 ? spline(x[2]) : 1.0);
}
} // namespace itk::pat
