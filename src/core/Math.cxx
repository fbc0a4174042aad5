#include "core/Math.h"

namespace itk::pat
{
double
Interpolate(const std::vector<double> & values, double share)
{
  const double      place = share * static_cast<double>(values.size() - 1);
  const std::size_t below = std::min(static_cast<std::size_t>(place), values.size() - 2);
  return values[below] + (place - static_cast<double>(below)) * (values[below + 1] - values[below]);
}

double
BesselJ0(double x)
{
  return ::j0(x);
}

double
BesselJ1(double x)
{
  return ::j1(x);
}

Quadrature
GaussLegendre(unsigned order, double from, double to, std::size_t panels)
{
  const double half = 0.5 * (to - from) / static_cast<double>(panels);
  Quadrature   rule(order * panels);
  for (unsigned i = 0; i < order; ++i)
  {
    // Newton's method on the Legendre polynomial, from the asymptotic place of its root.
    double x = -std::cos(Pi * (i + 0.75) / (order + 0.5));
    double slope = 1.0;
    for (int step = 0; step < 6; ++step)
    {
      double below = 1.0;
      double value = x;
      for (unsigned n = 2; n <= order; ++n)
      {
        const double above = ((2 * n - 1) * x * value - (n - 1) * below) / n;
        below = value;
        value = above;
      }
      slope = order * (x * value - below) / (x * x - 1.0);
      x -= value / slope;
    }
    for (std::size_t panel = 0; panel < panels; ++panel)
    {
      rule[panel * order + i] = { from + half * (2.0 * static_cast<double>(panel) + 1.0 + x),
                                  2.0 * half / ((1.0 - x * x) * slope * slope) };
    }
  }
  return rule;
}
} // namespace itk::pat
