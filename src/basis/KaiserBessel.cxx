#include "basis/KaiserBessel.h"

#include "core/Math.h"
#include "core/Refuse.h"

#include <numeric>

namespace itk::pat
{
namespace
{
/** The terms of the power series of I_nu(z) / (z / 2)^nu, given z^2. For a negative square it is the same with J_nu. */
std::vector<double>
BesselSeries(double nu, double square)
{
  std::vector<double> terms{ 1.0 / std::tgamma(nu + 1.0) };
  for (double largest = terms[0]; std::abs(terms.back()) > 1e-17 * largest;)
  {
    const auto n = static_cast<double>(terms.size());
    terms.push_back(terms.back() * 0.25 * square / (n * (n + nu)));
    largest = std::max(largest, std::abs(terms.back()));
  }
  return terms;
}

/** J_nu(z) for a whole or half-whole nu below z, where the upward recurrence is stable. */
double
BesselJ(double nu, double z)
{
  const bool   whole = nu == std::floor(nu);
  double       below = whole ? BesselJ0(z) : std::sqrt(2.0 / (Pi * z)) * std::cos(z);
  double       value = whole ? BesselJ1(z) : std::sqrt(2.0 / (Pi * z)) * std::sin(z);
  const double first = whole ? 1.0 : 0.5;
  for (int n = 0; first + n < nu; ++n)
  {
    const double above = 2.0 * (first + n) / z * value - below;
    below = value;
    value = above;
  }
  return value;
}

double
ReducedBessel(double nu, double square)
{
  if (square < -Square(nu + 2.0))
  {
    const double z = std::sqrt(-square);
    return BesselJ(nu, z) / std::pow(0.5 * z, nu);
  }
  const std::vector<double> terms = BesselSeries(nu, square);
  return std::accumulate(terms.begin(), terms.end(), 0.0);
}
} // namespace

KaiserBessel::KaiserBessel(unsigned order, double taper, double radius)
  : m_Order(order)
  , m_Taper(taper)
  , m_Radius(radius)
{
  if (order > 16 || !(taper >= 0.0 && taper <= 100.0) || !(radius > 0.0 && std::isfinite(radius)))
  {
    Refuse("A Kaiser-Bessel function needs an order m from 0 to 16, a taper gamma from 0 to 100 and a radius a above "
           "0, but got ",
           order,
           ", ",
           taper,
           ", ",
           radius,
           ".");
  }
  m_Peak = ReducedBessel(order, taper * taper);
  const std::vector<double> terms = BesselSeries(order, taper * taper);
  for (auto term = terms.rbegin(); term != terms.rend(); ++term)
  {
    m_Series.push_back(*term / m_Peak);
  }
  m_Series.resize(m_Series.size() + order, 0.0);
}

double
KaiserBessel::Value(double squaredDistance) const
{
  const double w = 1.0 - squaredDistance / Square(m_Radius);
  if (w < 0.0)
  {
    return 0.0;
  }
  return std::accumulate(
    m_Series.begin(), m_Series.end(), 0.0, [w](double sum, double term) { return sum * w + term; });
}

double
KaiserBessel::Spectrum(double wavenumber, unsigned dimension) const
{
  const double scale = std::pow(m_Radius / std::sqrt(2.0), dimension) / m_Peak;
  return scale * ReducedBessel(m_Order + 0.5 * dimension, Square(m_Taper) - Square(m_Radius * wavenumber));
}
} // namespace itk::pat
