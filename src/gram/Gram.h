#pragma once

#include "basis/Basis.h"
#include "basis/Stencil.h"
#include "core/Grids.h"

namespace itk::pat
{
/** The inner products <phi_0, phi_n>, which depend neither on T nor on where the lattice lies. */
Stencil
GramStencil(const Basis & basis);

/** The least and the greatest value of a stencil's symbol, on `samples` frequencies along each axis.
 * For a Gram stencil these are the Riesz bounds. */
Interval
SymbolRange(const Stencil & stencil, unsigned dimension, std::size_t samples);

/** False if the bounds are so far apart that rounding errors would rule the solution. */
inline bool
AreRieszBounds(const Interval & bounds)
{
  return bounds.low > 1e-7 * bounds.high;
}

/** A generator's Gram stencil, checked to belong to a Riesz basis. */
struct Gram
{
  explicit Gram(const Basis & basis);

  /** True if an error at a lattice's edge fades within a few points, and floats are precise enough to invert the
   * symbol. */
  [[nodiscard]] bool
  IsWellConditioned() const;

  unsigned dimension;
  Stencil  stencil;
  Interval bounds{};

  /** True if an error at the edge fades within a dozen points, as it still does for the wide Kaiser-Bessel bases. Then
   * one FFT pass solves the equation on a lattice that is padded by as much. */
  bool inverseFades = false;
};
} // namespace itk::pat
