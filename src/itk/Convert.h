#pragma once

#include "itkPhotoacousticGrid.h"
#include "itkPoint.h"

namespace itk::pat
{
inline Vec3
ToVec3(const FixedArray<double, 3> & v)
{
  return { v[0], v[1], v[2] };
}

inline Point<double, 3>
ToPoint(const Vec3 & v)
{
  return { v.data() };
}

inline itk::Vector<double, 3>
ToVector(const Vec3 & v)
{
  return { v.data() };
}
} // namespace itk::pat
