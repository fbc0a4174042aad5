// The points that carry basis functions.
#pragma once

#include "basis/Basis.h"
#include "surface/Enclosure.h"

namespace itk::pat
{
/** The lattice points that take part. */
Mask
ChooseLatticePoints(Lattice choice, const Surface & surface, const Basis & basis, const Grid & lattice);

/** The isotropic lattice that covers a grid with a margin of points, and shares its points if it is isotropic too. */
Grid
LatticeAround(const Grid & grid, std::size_t margin);
} // namespace itk::pat
