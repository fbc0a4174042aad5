// The penalties and constraints that a user asks for, and the rule for their automatic strengths.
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
  std::optional<double> hessian = 0.0;

  bool
  operator==(const RegularizationTerms & other) const
  {
    return variation == other.variation && smoothness == other.smoothness && nonnegative == other.nonnegative &&
           hessian == other.hessian;
  }

  [[nodiscard]] bool
  HasPenalty() const
  {
    return variation != 0.0 || smoothness != 0.0 || hessian != 0.0;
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

} // namespace itk::pat
