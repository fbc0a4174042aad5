// Which sinograms of a stack a user's list of pulse energies is meant for.
#pragma once

#include "core/Sizes.h"

namespace itk::pat
{
/** One of the axes along which sinograms are stacked. */
struct StackAxis
{
  std::size_t length;
  bool        ofWavelengths;
  Sizes       chosen{}; /**< None stands for all. */
};

/** One energy for each sinogram of the whole stack, in row-major order. The first of these that the list's length fits
 * is taken: one for each sinogram, or each wavelength; the same for those that are chosen, the others getting 1; one
 * for each step along another axis; one for all. Any other list is refused. */
std::vector<double>
SpreadEnergies(const std::vector<double> & given, const std::vector<StackAxis> & axes);
} // namespace itk::pat
