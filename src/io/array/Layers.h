// Masks in several layers, as 3D Slicer saves segments that overlap.
#pragma once

#include "io/array/Array.h"

namespace itk::pat
{
/** The mask without its axes of the kind List: it is 0 where all layers are. A series in time is left as it is. */
ArrayPointer
UniteLayers(ArrayPointer mask);
} // namespace itk::pat
