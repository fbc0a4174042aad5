// Where detectors lie, and what they hear of Gaussians.
#include "Exact.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace exact
{
namespace
{
constexpr double Pi = 3.14159265358979323846;

/** exp(-x) I_order(x), for the orders 0 and 1. Either series is exact to rounding on its side of 25. */
double
ScaledBesselI(int order, double x)
{
  const bool near = x < 25.0;
  double     term = near ? std::exp(-x) * std::pow(0.5 * x, order) : 1.0 / std::sqrt(2.0 * Pi * x);
  double     sum = 0.0;
  for (int k = 1; std::abs(term) > 1e-15 * std::abs(sum); ++k)
  {
    sum += term;
    term *= near ? 0.25 * x * x / (k * (k + order)) : ((2 * k - 1) * (2 * k - 1) - 4 * order) / (8.0 * k * x);
  }
  return sum;
}

/** The nodes on -1 to 1, each with its weight, by Newton's method on Legendre's polynomial. */
std::vector<std::array<double, 2>>
GaussLegendre(int count)
{
  std::vector<std::array<double, 2>> rule;
  for (int i = 0; i < count; ++i)
  {
    double x = std::cos(Pi * (i + 0.75) / (count + 0.5));
    double slope = 0.0;
    for (int step = 0; step < 5; ++step)
    {
      double value = 1.0;
      double lower = 0.0;
      for (int n = 1; n <= count; ++n)
      {
        lower = std::exchange(value, ((2 * n - 1) * x * value - (n - 1) * lower) / n);
      }
      slope = count * (x * value - lower) / (x * x - 1.0);
      x -= value / slope;
    }
    rule.push_back({ x, 2.0 / ((1.0 - x * x) * slope * slope) });
  }
  return rule;
}

/** The integral of sigma^2 exp(-(sigma k)^2 / 2) J0(k rho) cos(k path) k, up to k = 7 / sigma. */
void
AddCylindrical(const Gaussian & source, const Places & detectors, const Trace & paths, Sinogram & traces)
{
  static const auto rule = GaussLegendre(400);
  Trace             cosines(paths.size());
  for (const auto & [node, weight] : rule)
  {
    const double k = 3.5 / source.sigma * (node + 1.0);
    const double spectrum = 3.5 * source.sigma * weight * k * std::exp(-0.5 * std::pow(source.sigma * k, 2));
    std::transform(paths.begin(), paths.end(), cosines.begin(), [k](double path) { return std::cos(k * path); });
    for (std::size_t d = 0; d < detectors.size(); ++d)
    {
      const double factor = source.amplitude * spectrum * j0(k * Distance(detectors[d], source.center));
      for (std::size_t n = 0; n < paths.size(); ++n)
      {
        traces[d][n] += factor * cosines[n];
      }
    }
  }
}

/** Of a source of amplitude 1, at the distance rho from its centre. */
double
PulseInSpace(double sigma, double rho, double path, Spread spread)
{
  if (std::abs(rho - path) > 10.0 * sigma) // it is below 1e-20 there
  {
    return 0.0;
  }
  const double variance = sigma * sigma;
  const double before = std::exp(-0.5 * (rho - path) * (rho - path) / variance);
  if (spread == Spread::Sheet)
  {
    const double x = rho * path / variance;
    return before * (rho * ScaledBesselI(1, x) - path * ScaledBesselI(0, x)) / (2.0 * variance);
  }
  const double after = std::exp(-0.5 * (rho + path) * (rho + path) / variance);
  return ((rho - path) * before + (rho + path) * after) / (2.0 * rho);
}
} // namespace

double
Distance(const Place & a, const Place & b)
{
  return std::hypot(a[0] - b[0], a[1] - b[1], a[2] - b[2]);
}

Places
Ring(std::size_t count, double radius, double degrees)
{
  Places places;
  for (const double angle : Steps(count, degrees * Pi / 180.0 / static_cast<double>(count)))
  {
    places.push_back({ radius * std::cos(angle), radius * std::sin(angle), 0.0 });
  }
  return places;
}

Places
Sphere(std::size_t count, double radius)
{
  Places places;
  for (const double i : Steps(count, 1.0))
  {
    const double z = 1.0 - (2.0 * i + 1.0) / static_cast<double>(count);
    const auto   across = std::polar(radius * std::sqrt(1.0 - z * z), i * Pi * (3.0 - std::sqrt(5.0)));
    places.push_back({ across.real(), across.imag(), radius * z });
  }
  return places;
}

Places
Raster(std::size_t columns, double pitchX, std::size_t rows, double pitchY)
{
  Places places;
  for (const double y : Steps(rows, pitchY, -0.5 * pitchY * static_cast<double>(rows - 1)))
  {
    for (const double x : Steps(columns, pitchX, -0.5 * pitchX * static_cast<double>(columns - 1)))
    {
      places.push_back({ x, y, 0.0 });
    }
  }
  return places;
}

Sinogram
Waves(const Sources & sources, const Places & detectors, const Trace & paths, Spread spread)
{
  Sinogram traces(detectors.size(), Trace(paths.size()));
  for (const Gaussian & source : sources)
  {
    if (spread == Spread::Cylindrical)
    {
      AddCylindrical(source, detectors, paths, traces);
      continue;
    }
    for (std::size_t d = 0; d < detectors.size(); ++d)
    {
      const double rho = Distance(detectors[d], source.center);
      for (std::size_t n = 0; n < paths.size(); ++n)
      {
        traces[d][n] += source.amplitude * PulseInSpace(source.sigma, rho, paths[n], spread);
      }
    }
  }
  return traces;
}

Sinogram
WavesThroughTissue(const Sources &                                             sources,
                   const Places &                                              detectors,
                   const Trace &                                               paths,
                   Spread                                                      spread,
                   double                                                      contrast,
                   const std::function<double(const Place &, const Place &)> & inTissue)
{
  Sinogram traces(detectors.size(), Trace(paths.size()));
  for (const Gaussian & source : sources)
  {
    Places apparent;
    for (const Place & detector : detectors)
    {
      apparent.push_back({ Distance(detector, source.center) + contrast * inTissue(detector, source.center) });
    }
    const Gaussian heard{ {}, source.sigma * (1.0 + contrast), source.amplitude };
    traces = Sum(std::move(traces), Waves({ heard }, apparent, paths, spread));
  }
  return traces;
}

double
Chord(const Place & detector, const Place & source, const Place & center, double radius)
{
  double along = 0.0;
  for (std::size_t axis = 0; axis < 3; ++axis)
  {
    along += (detector[axis] - source[axis]) * (center[axis] - source[axis]) / Distance(detector, source);
  }
  return along + std::sqrt(radius * radius - std::pow(Distance(center, source), 2) + along * along);
}

double
Pressure(const Sources & sources, const Place & point)
{
  double sum = 0.0;
  for (const Gaussian & source : sources)
  {
    sum += source.amplitude * std::exp(-0.5 * std::pow(Distance(point, source.center) / source.sigma, 2));
  }
  return sum;
}
} // namespace exact
