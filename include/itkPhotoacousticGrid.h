#ifndef itkPhotoacousticGrid_h
#define itkPhotoacousticGrid_h

#include <array>
#include <cmath>
#include <cstddef>

/** Everything in itk::pat is private: it is installed only because the filter templates need it, and may change. */
namespace itk::pat
{
struct Vec3 : std::array<double, 3>
{
  Vec3(double x = 0.0, double y = 0.0, double z = 0.0)
    : std::array<double, 3>{ { x, y, z } }
  {}
};

inline Vec3
operator+(const Vec3 & a, const Vec3 & b)
{
  return { a[0] + b[0], a[1] + b[1], a[2] + b[2] };
}

inline Vec3
operator-(const Vec3 & a, const Vec3 & b)
{
  return { a[0] - b[0], a[1] - b[1], a[2] - b[2] };
}

inline Vec3
operator*(double s, const Vec3 & a)
{
  return { s * a[0], s * a[1], s * a[2] };
}

inline double
Dot(const Vec3 & a, const Vec3 & b)
{
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline Vec3
Cross(const Vec3 & a, const Vec3 & b)
{
  return { a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0] };
}

inline double
Norm(const Vec3 & a)
{
  return std::sqrt(Dot(a, a));
}

/** A value too small for a float does not become zero, so that data made of such values are noticed, and refused. */
inline float
ToFloat(double value)
{
  return static_cast<float>(value != 0.0 && std::abs(value) < 1e-37 ? 1e-37 : value);
}

using Extent = std::array<std::size_t, 3>;

inline std::size_t
Count(const Extent & size)
{
  return size[0] * size[1] * size[2];
}

/** Points origin + sum_a index[a] spacing[a] axes[a], in mm, with axis 0 fastest in memory. A 2D grid has one slice. */
struct Grid
{
  unsigned            dimension = 2;
  Extent              size{ 1, 1, 1 };
  Vec3                spacing{ 1, 1, 1 };
  Vec3                origin;
  std::array<Vec3, 3> axes{ { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } } };

  [[nodiscard]] Vec3
  Point(const Vec3 & index) const
  {
    return origin + index[0] * spacing[0] * axes[0] + index[1] * spacing[1] * axes[1] + index[2] * spacing[2] * axes[2];
  }

  /** Offsets of a point from the origin along the axes, in mm. The axes must be orthonormal. */
  [[nodiscard]] Vec3
  Local(const Vec3 & point) const
  {
    const Vec3 offset = point - origin;
    return { Dot(offset, axes[0]), Dot(offset, axes[1]), Dot(offset, axes[2]) };
  }

  bool
  operator==(const Grid & other) const
  {
    return dimension == other.dimension && size == other.size && spacing == other.spacing && origin == other.origin &&
           axes == other.axes;
  }
};

/** Evenly spaced samples: in microseconds at the pipeline, as path lengths in mm inside the numerics. */
struct SampleTimes
{
  double      start = 0.0;
  double      step = 1.0;
  std::size_t count = 0;

  [[nodiscard]] double
  At(double index) const
  {
    return start + index * step;
  }

  /** Where the cell of the last sample ends. */
  [[nodiscard]] double
  End() const
  {
    return At(static_cast<double>(count) - 0.5);
  }

  bool
  operator==(const SampleTimes & other) const
  {
    return start == other.start && step == other.step && count == other.count;
  }
};
} // namespace itk::pat

#endif
