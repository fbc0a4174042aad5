#pragma once

#include "trace/TraceFilter.h"

namespace itk::pat
{
/** Radii and resampled times lie at (index + 1/2) steps, which keeps them off the singular point 0. */
inline double
Staggered(Offset index)
{
  return static_cast<double>(index) + 0.5;
}

/** The Abel integral q(r) = int_r^inf w(t) / sqrt(t^2 - r^2) dt of an odd, band-limited w, in O(log n) per sample.
 * Both are sampled on the staggered grid; the step cancels. Times from SincReach below the first radius are read. */
TraceStage
AbelIntegral(const Span & radii, const Span & times);
} // namespace itk::pat
