#include "phantom/Shapes.h"

#include "core/Grids.h"
#include "core/Math.h"

#include <algorithm>
#include <numeric>

// With m(r) the mean of the source over the circle of radius r about the detector, sheet data are m'(t) / 2, and the
// cylindrical wave is d/dt int_0^t r m(r) / sqrt(t^2 - r^2) dr = m(0) + t int_0^t m'(r) / sqrt(t^2 - r^2) dr.

namespace itk::pat
{
namespace
{
/** Beyond this many standard deviations a Gaussian is below 1e-9. */
constexpr double GaussianReach = 6.5;

/** I_order(x) exp(-x) for the orders 0 and 1: by the power series, or for large x the asymptotic one.
 * std::cyl_bessel_i takes 30 times as long, and overflows for a narrow Gaussian. */
double
ScaledBesselI(int order, double x)
{
  const bool small = x < 20.0;
  double     term = small ? std::exp(-x) * (order == 1 ? 0.5 * x : 1.0) : 1.0 / std::sqrt(2.0 * Pi * x);
  double     sum = term;
  for (int n = 1; std::abs(term) > 1e-13 * sum; ++n)
  {
    term *= small ? 0.25 * x * x / (n * (n + order)) : (Square(2 * n - 1) - 4 * order) / (8.0 * n * x);
    sum += term;
  }
  return sum;
}

double
GaussianMeanSlope(double sigma, double distance, double r)
{
  const double x = distance * r / Square(sigma);
  return std::exp(-0.5 * Square((distance - r) / sigma)) * (distance * ScaledBesselI(1, x) - r * ScaledBesselI(0, x)) /
         Square(sigma);
}

double
DiscMean(double radius, double distance, double r)
{
  if (r <= std::abs(distance - radius) || r >= distance + radius)
  {
    return r < radius - distance ? 1.0 : 0.0;
  }
  return std::acos(std::clamp((Square(distance) + r * r - Square(radius)) / (2.0 * distance * r), -1.0, 1.0)) / Pi;
}

/** t -> int F(r) / sqrt(t^2 - r^2) dr over [low, min(t, high)]. Placing the nodes by a cosine absorbs the roots at the
 * ends. */
template <typename TFunction>
class AbelQuadrature
{
public:
  AbelQuadrature(double low, double high, TFunction function)
    : m_Low(low)
    , m_High(high)
    , m_Function(function)
    , m_Whole(NodesUpTo(high))
  {}

  double
  operator()(double t) const
  {
    return t <= m_Low ? 0.0 : (t < m_High ? Sum(NodesUpTo(t), t) : Sum(m_Whole, t));
  }

private:
  [[nodiscard]] Quadrature
  NodesUpTo(double end) const
  {
    static const Quadrature unit = [] {
      Quadrature rule = GaussLegendre(48, 0.0, Pi);
      for (auto & [x, weight] : rule)
      {
        weight *= 0.5 * std::sin(x);
        x = Square(std::sin(0.5 * x));
      }
      return rule;
    }();
    Quadrature rule = unit;
    for (auto & [x, weight] : rule)
    {
      x = m_Low + (end - m_Low) * x;
      weight *= (end - m_Low) * m_Function(x);
    }
    return rule;
  }

  static double
  Sum(const Quadrature & rule, double t)
  {
    double sum = 0.0;
    for (const auto & [r, weight] : rule)
    {
      sum += r < t ? weight / std::sqrt((t - r) * (t + r)) : 0.0;
    }
    return sum;
  }

  double     m_Low;
  double     m_High;
  TFunction  m_Function;
  Quadrature m_Whole;
};

template <typename TWave>
void
AddSamples(const SampleTimes & time, double amplitude, double * trace, const TWave & wave)
{
  for (std::size_t j = 0; j < time.count; ++j)
  {
    const double t = time.At(static_cast<double>(j));
    trace[j] += t >= 0.0 ? amplitude * wave(t) : 0.0;
  }
}

/** `primitive` is the wave's integral over time, from any fixed start. */
template <typename TPrimitive>
void
AddAverages(const SampleTimes & time, double amplitude, double * trace, const TPrimitive & primitive)
{
  double before = primitive(std::max(time.At(-0.5), 0.0));
  for (std::size_t j = 0; j < time.count; ++j)
  {
    const double after = primitive(std::max(time.At(static_cast<double>(j) + 0.5), 0.0));
    trace[j] += amplitude * (after - before) / time.step;
    before = after;
  }
}

void
AddGaussian(double sigma, double distance, WaveModel wave, const SampleTimes & time, double amplitude, double * trace)
{
  const auto value = [sigma](double r) {
    return std::abs(r) < GaussianReach * sigma ? std::exp(-0.5 * Square(r / sigma)) : 0.0;
  };
  const double low = std::max(distance - GaussianReach * sigma, 0.0);
  const double high = distance + GaussianReach * sigma;
  const auto   slope = [=](double r) { return GaussianMeanSlope(sigma, distance, r); };
  if (wave == WaveModel::Spherical)
  {
    AddSamples(time, amplitude, trace, [&](double t) {
      return ((distance - t) * value(distance - t) + (distance + t) * value(distance + t)) / (2.0 * distance);
    });
  }
  else if (wave == WaveModel::Sheet)
  {
    AddSamples(time, amplitude, trace, [&](double t) { return t > low && t < high ? 0.5 * slope(t) : 0.0; });
  }
  else
  {
    const SampledFunction table(1.001 * (high - low), sigma / 64.0, [&](double r) {
      return std::copysign(1.0, low + r) * slope(std::abs(low + r));
    });
    const AbelQuadrature  integral(low, high, [&](double r) { return table(r - low); });
    AddSamples(time, amplitude, trace, [&](double t) { return value(distance) + t * integral(t); });
  }
}

void
AddUniform(double radius, double distance, WaveModel wave, const SampleTimes & time, double amplitude, double * trace)
{
  if (wave == WaveModel::Spherical)
  {
    const auto part = [radius](double x) { return std::min(x * x, radius * radius); };
    AddAverages(
      time, amplitude, trace, [&](double t) { return (part(distance + t) - part(distance - t)) / (4.0 * distance); });
  }
  else if (wave == WaveModel::Sheet)
  {
    AddAverages(time, amplitude, trace, [&](double t) { return 0.5 * DiscMean(radius, distance, t); });
  }
  else
  {
    const double         inside = std::max(radius - distance, 0.0); // circles up to here lie wholly in the disc
    const AbelQuadrature integral(
      std::abs(distance - radius), distance + radius, [=](double r) { return r * DiscMean(radius, distance, r); });
    AddAverages(time, amplitude, trace, [&](double t) {
      return t - std::sqrt(std::max(t * t - inside * inside, 0.0)) + integral(t);
    });
  }
}
} // namespace

double
Shape::ValueAt(const Vec3 & point) const
{
  const double square = Dot(point - center, point - center) / Square(size);
  return square > (gaussian ? Square(GaussianReach) : 1.0) ? 0.0
                                                           : amplitude * (gaussian ? std::exp(-0.5 * square) : 1.0);
}

void
AddExactTrace(const Shape & shape, WaveModel wave, const Vec3 & detector, const SampleTimes & time, double * trace)
{
  // The formulas divide by the distance; this close to the centre they have reached their limit.
  const double distance = std::max(Norm(detector - shape.center), 1e-6 * shape.size);
  (shape.gaussian ? AddGaussian : AddUniform)(shape.size, distance, wave, time, shape.amplitude, trace);
}
void
DrawShapes(const std::vector<Shape> & shapes, const Grid & grid, float * pixels)
{
  ForEachIndex(grid.size, [&](const Extent & index, std::size_t i) {
    const Vec3 point = grid.Point(ToVec3(index));
    pixels[i] = static_cast<float>(std::accumulate(
      shapes.begin(), shapes.end(), 0.0, [&](double sum, const Shape & shape) { return sum + shape.ValueAt(point); }));
  });
}

} // namespace itk::pat
