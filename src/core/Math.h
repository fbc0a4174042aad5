#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <numeric>
#include <vector>

namespace itk::pat
{
constexpr double Pi = 3.14159265358979323846;

/** A signed position in an array. */
using Offset = std::ptrdiff_t;

template <typename T>
constexpr T
Square(T x)
{
  return x * x;
}

inline double
Hat(double x)
{
  return std::max(1.0 - std::abs(x), 0.0);
}

/** From 0 up to 1 as a squared sine, while x goes from 0 to 1, and level outside. */
inline double
Rise(double x)
{
  return Square(std::sin(0.5 * Pi * std::clamp(x, 0.0, 1.0)));
}

inline Offset
Floor(double x)
{
  return static_cast<Offset>(std::floor(x));
}

inline Offset
Ceil(double x)
{
  return static_cast<Offset>(std::ceil(x));
}

constexpr std::size_t
DivideUp(std::size_t n, std::size_t by)
{
  return (n + by - 1) / by;
}

/** Sums are in double precision, whatever the values are. */
template <typename TValue>
double
Dot(const std::vector<TValue> & a, const std::vector<TValue> & b)
{
  return std::transform_reduce(a.begin(), a.end(), b.begin(), 0.0, std::plus<>(), std::multiplies<double>());
}

template <typename TValue>
double
MeanOf(const TValue * values, std::size_t count)
{
  const auto widened = [](double value) { return value; };
  return std::transform_reduce(values, values + count, 0.0, std::plus<>(), widened) / static_cast<double>(count);
}

/** Reads two or more values between their places, along straight lines: the first at the share 0, the last at 1. */
double
Interpolate(const std::vector<double> & values, double share);

/** Bessel functions of the first kind. The C library's are many times faster than std::cyl_bessel_j. */
double
BesselJ0(double x);
double
BesselJ1(double x);

struct QuadratureNode
{
  double x;
  double weight;
};
using Quadrature = std::vector<QuadratureNode>;

/** The Gauss-Legendre rule with `order` nodes on each of `panels` equal parts of [from, to]. */
Quadrature
GaussLegendre(unsigned order, double from, double to, std::size_t panels = 1);

/** A smooth function sampled once on [0, end] and read back by cubic interpolation; zero beyond. */
class SampledFunction
{
public:
  /** The function is also called one step below 0 and a few above `end`. */
  template <typename TFunction>
  SampledFunction(double end, double step, const TFunction & function)
    : m_End(end)
    , m_PerStep(1.0 / step)
    , m_Values(Ceil(end / step) + 4)
  {
    for (std::size_t i = 0; i < m_Values.size(); ++i)
    {
      m_Values[i] = function((static_cast<double>(i) - 1.0) * step);
    }
  }

  double
  operator()(double x) const
  {
    if (x >= m_End)
    {
      return 0.0;
    }
    const auto     cell = static_cast<Offset>(x * m_PerStep);
    const double   u = x * m_PerStep - static_cast<double>(cell);
    const double * v = &m_Values[cell];
    const double   outer = u * (u - 1) * ((u + 1) * v[3] - (u - 2) * v[0]) * (1.0 / 6.0);
    return outer + (u + 1) * (u - 2) * ((u - 1) * v[1] - u * v[2]) * 0.5;
  }

private:
  double              m_End;
  double              m_PerStep;
  std::vector<double> m_Values;
};
} // namespace itk::pat
