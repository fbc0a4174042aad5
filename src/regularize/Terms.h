#pragma once

#include "regularize/Fista.h"

#include <optional>

namespace itk::pat
{
/** What is assumed of the image. A strength that is not given is chosen from the data. */
struct RegularizationTerms
{
  std::optional<double> variation = 0.0;
  std::optional<double> smoothness = 0.0;
  bool                  nonnegative = false;

  [[nodiscard]] bool
  HasPenalty() const
  {
    return variation != 0.0 || smoothness != 0.0;
  }

  [[nodiscard]] bool
  IsEmpty() const
  {
    return !HasPenalty() && !nonnegative;
  }

  /** The penalty for an estimate `u` in the presence of noise that alone would call for the TV strength `level`. */
  [[nodiscard]] Penalty
  Choose(double level, const Pixels & u) const;
};

/** The standard deviation of an image's noise, from the median of its finest detail. Pixels that are zero do not count.
 */
double
EstimateNoise(const Pixels & image, const Extent & size);

/** Replaces a directly reconstructed image f_N by the f that minimises |f - f_N|^2 / 2 + penalty.
 * With a generator that interpolates, the norm is that of the functions, through the Gram operator. */
SolveReport
RegularizeImage(const RegularizationTerms & regularization,
                const Basis *               basis,
                const Grid &                grid,
                Mask                        mask,
                Pixels &                    image,
                Penalty &                   used,
                const StopRule &            rule,
                const IterationObserver &   observer,
                const Workers &             workers);
} // namespace itk::pat
