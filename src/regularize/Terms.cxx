#include "regularize/Terms.h"

#include <algorithm>
#include <cmath>
#include <numeric>

// The constants are empirical: see docs/regularization.md.

namespace itk::pat
{
namespace
{
/** The best quadratic strength, over the TV strength per root mean square of the image. */
constexpr double SmoothnessPerLevel = 2.0;

/** The width, in pixels, of a phantom of discs, for which `level` is the best TV strength; and the widths beyond which
 * the strength no longer follows. Total variation costs a shape more of its height the thinner it is. */
constexpr double   DiscsWidth = 2.5;
constexpr Interval Widths{ 0.7, 6.0 };

/** The best Hessian strength is the TV strength times HessianPerSoftness (softness - HardestEdge). A step has a
 * softness of 0.7 pixels, and a Gaussian of 0.7 of its sigma. */
constexpr double   HessianPerSoftness = 0.55;
constexpr double   HardestEdge = 0.3;
constexpr Interval Softnesses{ 0.5, 6.0 };

double
SumOfSquares(const std::vector<Difference> & components, const Pixels & u, const Extent & size)
{
  Pixels differences(size[0]);
  double sum = 0.0;
  for (std::size_t row = 0; row < size[1] * size[2]; ++row)
  {
    for (const Difference & component : components)
    {
      component.AlongRow(u.data(), size, row, differences.data());
      sum += Dot(differences, differences);
    }
  }
  return sum;
}

/** sqrt(square / squareOfDerivative): the length in pixels over which something changes. */
double
Length(double square, double squareOfDerivative, const Interval & range)
{
  return square > 0.0 ? std::clamp(std::sqrt(square / squareOfDerivative), range.low, range.high) : range.low;
}
} // namespace

ShapeFactors
MeasureShapes(const Pixels & u, const Grid & grid)
{
  const double spread = Dot(u, u) - Square(std::accumulate(u.begin(), u.end(), 0.0)) / static_cast<double>(u.size());
  const double slopes = SumOfSquares(GradientOn(grid), u, grid.size);
  const double bends = SumOfSquares(HessianOn(grid), u, grid.size);
  const double variation = std::sqrt(Length(spread, slopes, Widths) / DiscsWidth);
  return { variation, variation * HessianPerSoftness * (Length(slopes, bends, Softnesses) - HardestEdge) };
}

Penalty
RegularizationTerms::Choose(double level, const Pixels & u, const ShapeFactors & shapes) const
{
  // Penalties that are chosen automatically share the work.
  const int    automatic = (variation ? 0 : 1) + (smoothness ? 0 : 1) + (hessian ? 0 : 1);
  const double share = level / std::max(automatic, 1);
  Penalty      penalty{ variation.value_or(share * shapes.variation),
                   smoothness.value_or(0.0),
                   hessian.value_or(share * shapes.hessian) };
  if (const double energy = smoothness ? 0.0 : Dot(u, u); energy > 0.0)
  {
    const auto occupied = static_cast<double>(u.size()) - static_cast<double>(std::count(u.begin(), u.end(), 0.0F));
    penalty.smoothness = SmoothnessPerLevel * share / std::sqrt(energy / occupied);
  }
  return penalty;
}
} // namespace itk::pat
