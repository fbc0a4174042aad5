// Regularises a direct reconstruction without going back to the wave data.
#pragma once

#include "gram/LatticeFilter.h"
#include "regularize/ImageNoise.h"
#include "regularize/Terms.h"

#include <memory>
#include <optional>

namespace itk::pat
{
/** Replaces a directly reconstructed image f_N by the f that minimises |f - f_N|^2 / 2 + penalty, or with a blur
 * |blur * f - f_N|^2 / 2 + penalty. Planned once; an instance serves one caller at a time. */
class ImageRegularizer
{
public:
  /** With a basis that interpolates and no blur, the norm is that of the functions, through the Gram operator; else it
   * is the sum over pixels. Pixels outside an enclosure are held at zero. */
  ImageRegularizer(const RegularizationTerms & terms,
                   const Basis *               basis,
                   const RadialBlur &          blur,
                   const Grid &                grid,
                   const std::optional<Ball> & enclosure,
                   const Workers &             workers);

  /** `noise` is what is known of the image's noise from elsewhere; it may be empty. */
  ImageReport
  Apply(float *                   image,
        const ImageNoise &        noise,
        const StopRule &          rule,
        const IterationObserver & observer,
        const Workers &           workers);

private:
  /** The TV strength that the noise in the data term's gradient would call for in a phantom of discs. */
  [[nodiscard]] double
  Level(const Pixels & direct, const ImageNoise & noise) const;

  RegularizationTerms            m_Terms;
  Grid                           m_Grid;
  RadialBlur                     m_Blur;
  std::unique_ptr<BlurredMisfit> m_Blurred;
  Grid                           m_Domain; /**< Of f. */
  Mask                           m_Mask;
  std::unique_ptr<LatticeFilter> m_Metric;
};
} // namespace itk::pat
