// Chooses the Wiener filter's damping from a sinogram's signal and noise.
#pragma once

#include "method/Deconvolution.h"

namespace itk::pat
{
/** The damping that makes the image's expected error least. */
double
ChooseDamping(const Acquisition &   acquisition,
              const Grid &          grid,
              const Deconvolution & deconvolution,
              const float *         traces);
} // namespace itk::pat
