#pragma once

#include <vector>

namespace itk::pat
{
/** phi(r) = w^(m/2) I_m(gamma sqrt(w)) / I_m(gamma), w = 1 - r^2 / a^2, for r <= a (Lewitt 1990).
 * It sums the series of I itself: that makes phi a polynomial, and holds where gamma is 0 or the argument imaginary. */
class KaiserBessel
{
public:
  /** Refuses parameters outside their ranges. */
  KaiserBessel(unsigned order, double taper, double radius);

  [[nodiscard]] double
  Value(double squaredDistance) const;

  [[nodiscard]] double
  Spectrum(double wavenumber, unsigned dimension) const;

private:
  unsigned            m_Order;
  double              m_Taper;
  double              m_Radius;
  double              m_Peak = 1.0; /**< I_m(gamma) / (gamma / 2)^m */
  std::vector<double> m_Series;     /**< phi as a polynomial in w, highest power first. */
};
} // namespace itk::pat
