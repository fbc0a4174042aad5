#pragma once

#include "core/Math.h"

namespace itk::pat
{
/** Samples are read as a band-limited function through a sinc under a Gaussian window of this width, in samples.
 * Its response is 1 to within 1e-4 below 0.7 of the Nyquist frequency, and one half at it. */
constexpr double SincWindow = 4.0;

/** Beyond this many samples the windowed sinc is below 1e-5. */
constexpr Offset SincReach = 16;

/** Beyond this multiple of the cutoff the response is below 1e-6. */
constexpr double StopBand = 1.4;

inline double
WindowedSinc(double x)
{
  return std::abs(x) < 1e-9 ? 1.0 : std::sin(Pi * x) / (Pi * x) * std::exp(-0.5 * Square(x / SincWindow));
}

/** The response of the windowed sinc at a frequency given as a multiple of the cutoff. */
inline double
LowPass(double frequency)
{
  return 0.5 * std::erfc((frequency - 1.0) * Pi * SincWindow / std::sqrt(2.0));
}

/** The windowed sinc for |x|, tabulated. */
inline const SampledFunction &
SincTable()
{
  static const SampledFunction table(SincReach, 1.0 / 32, WindowedSinc);
  return table;
}
} // namespace itk::pat
