// The finite differences that the penalties measure, as stencils that are applied row by row.
#pragma once

#include "core/Grids.h"

#include <array>
#include <vector>

namespace itk::pat
{
/** One component of the gradient or of the Hessian. It is zero where its stencil would leave the grid. */
struct Difference
{
  std::size_t           taps;
  std::array<Offset, 4> offsets; /**< In memory, from 0 up. */
  std::array<float, 4>  weights;
  Extent                span; /**< The stencil reaches this many points further along each axis. */
  Extent                lead; /**< The pixel that the difference belongs to lies this many points into it. */

  /** Writes the differences that belong to the pixels of one row. */
  void
  AlongRow(const float * image, const Extent & size, std::size_t row, float * differences) const;

  /** Subtracts the transpose from a row. `field` points at that row's place in an image of this component, which goes
   * on with zeros for as far as the stencil reaches. */
  void
  SubtractTransposed(const float * field, const Extent & size, float * row) const;
};

/** Forward differences, per smallest spacing. */
std::vector<Difference>
GradientOn(const Grid & grid);

/** Second differences, the mixed ones once and times sqrt(2), so that their length is the Frobenius norm. */
std::vector<Difference>
HessianOn(const Grid & grid);

/** A bound on the squared norm of the operator that these components make up. */
float
SquaredNorm(const std::vector<Difference> & components);
} // namespace itk::pat
