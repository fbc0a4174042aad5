#pragma once

#include "basis/Basis.h"

namespace itk::pat
{
/** The error kernel E: the share of the energy of the wave exp(i xi . x) that the translates cannot represent.
 * The frequency is in radians per lattice step. At 0 it is the saturation error. */
double
ErrorKernel(const Basis & basis, const Vec3 & frequency);

/** The greatest relative departure of sum_k phi(x - s k) from its mean. */
double
PartitionOfUnityDefect(const Basis & basis);

/** The x in [low, high] that minimises a function with many narrow dips: a scan, then golden sections about the best.
 * vnl_brent_minimizer would find just one dip. */
double
Minimize(const std::function<double(double)> & function, double low, double high);
} // namespace itk::pat
