#pragma once

#include "gram/Gram.h"
#include "gram/PeriodicFilter.h"

#include <functional>

namespace itk::pat
{
/** A symmetric convolution on a lattice, zero beyond its edge, whose response is a function of a generator's two
 * symbols: G of its Gram stencil, and S of its values at the lattice points. An instance serves one caller at a time.
 */
class LatticeFilter
{
public:
  /** True if the translates interpolate any values stably: the generator is even and S stays well above zero. */
  static bool
  Interpolates(const Basis & basis);

  LatticeFilter(const Basis &                                              basis,
                const Extent &                                             size,
                const std::function<double(double gram, double samples)> & response,
                const Workers &                                            workers);

  void
  Apply(const float * input, float * output, const Workers & workers);

private:
  Extent                m_Size;
  PeriodicFilter<float> m_Box;
  std::vector<float>    m_Multiplier;
};
} // namespace itk::pat
