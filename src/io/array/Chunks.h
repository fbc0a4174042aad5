// Reads an array frame by frame although each of its chunks holds parts of many frames.
#pragma once

#include "io/array/Array.h"

namespace itk::pat
{
/** The same array, with each chunk unpacked once as long as the frames are read in order, and in bounded memory.
 * `chunk` is in the order of the shape. `fitsFloat` says that a float holds each value exactly. */
ArrayPointer
UnpackChunksOnce(ArrayPointer array, const Sizes & chunk, bool fitsFloat);
} // namespace itk::pat
