// Views of an array without one of its axes: a mask's layers, in which 3D Slicer saves segments that overlap, or pairs.
#pragma once

#include "io/array/Array.h"

namespace itk::pat
{
/** The mask without its axes of the kind List: it is 0 where all layers are. A series in time is left as it is. */
ArrayPointer
UniteLayers(ArrayPointer mask);

/** Complex numbers, from a real array whose last axis holds their real and imaginary parts. */
ArrayPointer
PairsAsComplex(ArrayPointer pairs);
} // namespace itk::pat
