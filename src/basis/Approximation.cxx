#include "basis/Approximation.h"

#include "basis/Stencil.h"
#include "core/Grids.h"
#include "core/Refuse.h"

#include <algorithm>
#include <complex>

// p(x) = sum_k phi(x - s k) exp(-i xi . (x - s k)) has the Fourier coefficients spectrum(xi + 2 pi n / s). So the error
// kernel, 1 - |spectrum(xi)|^2 / sum_n |spectrum(xi + 2 pi n / s)|^2, is the variance of p over its mean square. This
// form needs only values of phi, and loses no digits when the error is tiny.

namespace itk::pat
{
namespace
{
struct CellSample
{
  std::complex<double> value;
  double               weight;
};

std::vector<CellSample>
SampleCell(const Basis & basis, const Vec3 & frequency)
{
  // Panels end at the cell's middle, where pixels and hats have their edges.
  const Quadrature rule = basis.dimension == 2 ? GaussLegendre(4, -0.5, 0.5, 12) : GaussLegendre(4, -0.5, 0.5, 4);
  const Quadrature depth = basis.dimension == 2 ? Quadrature{ { 0.0, 1.0 } } : rule;
  const double     reach = basis.support / basis.shift;
  const Stencil    neighbours =
    MakeStencil(AlongAxes(basis.dimension, Floor(reach + 0.5)), [](const Shift &) { return 1.0; });
  std::vector<CellSample> samples;
  ForEachIndex({ rule.size(), rule.size(), depth.size() }, [&](const Extent & i, std::size_t) {
    std::complex<double> sum;
    for (const Tap & neighbour : neighbours)
    {
      const Vec3 x = Vec3(rule[i[0]].x, rule[i[1]].x, depth[i[2]].x) - ToVec3(neighbour.shift);
      if (const double value = basis.value(basis.shift * x); value != 0.0)
      {
        sum += value * std::polar(1.0, -Dot(frequency, x));
      }
    }
    samples.push_back({ sum, rule[i[0]].weight * rule[i[1]].weight * depth[i[2]].weight });
  });
  return samples;
}

std::complex<double>
Mean(const std::vector<CellSample> & samples)
{
  std::complex<double> mean;
  for (const auto & [value, weight] : samples)
  {
    mean += weight * value;
  }
  return mean;
}
} // namespace

double
ErrorKernel(const Basis & basis, const Vec3 & frequency)
{
  const std::vector<CellSample> samples = SampleCell(basis, frequency);
  const std::complex<double>    mean = Mean(samples);
  double                        variance = 0.0;
  for (const auto & [value, weight] : samples)
  {
    variance += weight * std::norm(value - mean);
  }
  return variance + std::norm(mean) > 0.0 ? variance / (variance + std::norm(mean)) : 1.0;
}

double
PartitionOfUnityDefect(const Basis & basis)
{
  const std::vector<CellSample> samples = SampleCell(basis, {});
  const std::complex<double>    mean = Mean(samples);
  double                        greatest = 0.0;
  for (const CellSample & sample : samples)
  {
    greatest = std::max(greatest, std::abs(sample.value - mean));
  }
  return greatest / std::abs(mean);
}

double
Minimize(const std::function<double(double)> & function, double low, double high)
{
  if (!(low < high && std::isfinite(high - low)))
  {
    Refuse("The range to search must rise, but runs from ", low, " to ", high, ".");
  }
  constexpr int       Steps = 120;
  const double        step = (high - low) / Steps;
  std::vector<double> scan(Steps + 1);
  for (int n = 0; n <= Steps; ++n)
  {
    scan[n] = function(low + n * step);
  }
  std::pair<double, double> best{ HUGE_VAL, low };
  for (int n = 0; n <= Steps; ++n)
  {
    if (scan[n] > scan[std::max(n - 1, 0)] || scan[n] > scan[std::min(n + 1, Steps)] ||
        scan[n] > 1e3 * *std::min_element(scan.begin(), scan.end()) || !std::isfinite(scan[n]))
    {
      continue;
    }
    const double golden = 0.5 * (std::sqrt(5.0) - 1.0);
    double       a = low + std::max(n - 1, 0) * step;
    double       b = low + std::min(n + 1, Steps) * step;
    best = std::min(best, { scan[n], low + n * step });
    double inner = a + golden * (b - a);
    double innerValue = function(inner);
    for (int section = 0; section < 16; ++section)
    {
      const double other = a + b - inner;
      if (const double otherValue = function(other); otherValue < innerValue)
      {
        (other < inner ? b : a) = inner;
        inner = other;
        innerValue = otherValue;
      }
      else
      {
        (other < inner ? a : b) = other;
      }
    }
    best = std::min(best, { innerValue, inner });
  }
  return best.second;
}
} // namespace itk::pat
