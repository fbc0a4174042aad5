// Regularises a direct reconstruction without going back to the wave data.
#pragma once

#include "gram/LatticeFilter.h"
#include "regularize/Terms.h"

namespace itk::pat
{
/** Replaces a directly reconstructed image f_N by the f that minimises |f - f_N|^2 / 2 + penalty.
 * Planned once; an instance serves one caller at a time. */
class ImageRegularizer
{
public:
  /** With a basis that interpolates, the norm is that of the functions, through the Gram operator; else it is the sum
   * over pixels. Pixels outside a mask that is not empty are held at zero. */
  ImageRegularizer(const RegularizationTerms & terms,
                   const Basis *               basis,
                   const Grid &                grid,
                   Mask                        mask,
                   const Workers &             workers);

  ImageReport
  Apply(float * image, const StopRule & rule, const IterationObserver & observer, const Workers & workers);

private:
  RegularizationTerms            m_Terms;
  Grid                           m_Grid;
  Mask                           m_Mask;
  std::unique_ptr<LatticeFilter> m_Metric;
};
} // namespace itk::pat
