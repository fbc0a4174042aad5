#pragma once

#include "basis/Basis.h"
#include "basis/Stencil.h"

namespace itk::pat
{
/** The values, times `scale`, of the translates around a point that lies `offset` steps (at most a half) from the
 * lattice. */
Stencil
SamplingStencil(const Basis & basis, const Vec3 & offset, double scale);

/** image(x) = sum_k c_k phi_k(x) at the points of any grid, sheared ones included. */
void
Synthesize(const Basis &   basis,
           const Grid &    lattice,
           const float *   coefficients,
           const Grid &    grid,
           float *         image,
           const Workers & workers);

/** The first and the last lattice index, along each axis, whose function may reach a grid. They may lie off the
 * lattice. */
std::array<Vec3, 2>
IndicesReaching(const Basis & basis, const Grid & lattice, const Grid & grid);
} // namespace itk::pat
