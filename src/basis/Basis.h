#pragma once

#include "core/Math.h"
#include "itkPhotoacousticGrid.h"

#include <functional>

namespace itk::pat
{
/** The function phi whose translates phi_k(x) = T^(-d/2) phi(x / T - s k) span the images; all at T = 1. */
struct Basis
{
  unsigned                            dimension = 2;
  double                              shift = 1.0;
  double                              support = 0.0; /**< phi is zero where any coordinate exceeds this. */
  std::function<double(const Vec3 &)> value;
  std::function<double(const Vec3 &)> overlap; /**< The integral of phi(x) phi(x - offset). */
  std::function<double(double)> spectrum;      /**< The unitary Fourier transform at |k|; empty unless phi is radial. */
};

/** Quadratures that need only a generator's values and support. The first two are for radial generators. */
double
RadialSpectrum(const Basis & basis, double wavenumber);
double
RadialOverlap(const Basis & basis, double distance);
double
BoxOverlap(const Basis & basis, const Vec3 & offset);

/** Refuses a shift or support for which stencils would be empty or huge. */
void
RequireModestReach(const Basis & basis);

/** The lattice step of a grid of coefficients; refuses a grid whose axes differ in spacing. */
double
LatticeStep(const Grid & lattice);

/** T^(-d/2), the factor that keeps the norm of phi_k at that of phi. */
inline double
BasisHeight(const Basis & basis, const Grid & lattice)
{
  return std::pow(LatticeStep(lattice) / basis.shift, -0.5 * lattice.dimension);
}
} // namespace itk::pat
