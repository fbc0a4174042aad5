// The instruction set of the vector loops: the processor's best, unless PHOTOACOUSTIC_SIMD names another.
#pragma once

namespace itk::pat
{
/** Refuses a name in PHOTOACOUSTIC_SIMD that could not be followed. Call it before planning work for those loops. */
void
RequireSimdTarget();
} // namespace itk::pat
