// Between a grid that is turned against the detectors and the fine box around it.
#pragma once

#include "fourier/FourierLayout.h"

namespace itk::pat
{
/** Interpolates the box at the points of a grid within it. */
void
SampleBox(const FourierLayout & layout, const float * box, const Grid & grid, float * image, const Workers & workers);

/** The transpose, which adds to the box. */
void
SpreadIntoBox(const FourierLayout & layout,
              const float *         image,
              const Grid &          grid,
              float *               box,
              const Workers &       workers);
} // namespace itk::pat
