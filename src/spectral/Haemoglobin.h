// The published spectra of haemoglobin.
#pragma once

#include "spectral/Spectrum.h"

namespace itk::pat
{
/** Molar extinction in 1/(cm M), from 650 to 1000 nm. */
Spectrum
DeoxyhaemoglobinSpectrum();
Spectrum
OxyhaemoglobinSpectrum();
} // namespace itk::pat
