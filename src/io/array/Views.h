// Arrays that show another one in a different way, without a copy of it.
#pragma once

#include "io/array/Array.h"

namespace itk::pat
{
/** Axis n of the result is axis order[n] of the array, which must not have a grid yet. */
ArrayPointer
Transposed(ArrayPointer array, const Sizes & order);

/** slope * value + intercept, in each part of a complex number. */
ArrayPointer
Rescaled(ArrayPointer array, double slope, double intercept);
} // namespace itk::pat
