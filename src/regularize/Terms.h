// The penalties and constraints that a user asks for, and the rule for their automatic strengths.
#pragma once

#include "regularize/Fista.h"

#include <optional>

namespace itk::pat
{
/** What the shapes in an image make of the automatic strengths. The defaults are for a first pass that removes the
 * noise, after which the shapes can be measured. */
struct ShapeFactors
{
  double variation = 1.0;
  double hessian = 1.0;
};

/** Thinner shapes get less of both penalties, and softer edges more of the Hessian. */
ShapeFactors
MeasureShapes(const Pixels & u, const Grid & grid);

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

  [[nodiscard]] bool
  HasAutomatic() const
  {
    return !variation || !smoothness || !hessian;
  }

  /** The penalty for an estimate `u`, under noise that would call for the TV strength `level` in a phantom of discs. */
  [[nodiscard]] Penalty
  Choose(double level, const Pixels & u, const ShapeFactors & shapes = {}) const;
};
} // namespace itk::pat
