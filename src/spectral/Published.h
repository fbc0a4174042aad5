// The spectra that are built in.
#pragma once

#include "spectral/Spectrum.h"

namespace itk::pat
{
/** With absorption in 1/cm, the concentrations of hb, hbo2 and icg are in mol/l, and those of water, lipid and melanin
 * are shares of the volume. */
std::vector<Spectrum>
PublishedSpectra();
} // namespace itk::pat
