// An image's noise, and how strong a penalty it calls for.
#pragma once

#include "acquisition/TraceFacts.h"
#include "regularize/BlurredMisfit.h"

#include <cmath>
#include <vector>

namespace itk::pat
{
/** The variance that a narrow band of wavenumbers, in radians per mm, adds to a pixel. */
struct NoiseBand
{
  double wavenumber;
  double variance;
};

/** In bands of equal width, from 0 up. */
using ImageNoise = std::vector<NoiseBand>;

/** Noise that is independent from pixel to pixel, without the wavenumbers above `cutoff`. */
ImageNoise
WhiteNoise(const Grid & grid, double deviation, double cutoff = HUGE_VAL);

/** What a direct method's image gets from traces whose noise has this power. */
ImageNoise
NoiseInImage(const Acquisition & acquisition, const Grid & grid, const Powers & power);

/** The deviation of the white noise that calls for the same penalty as this one does after a blur, which may be empty.
 * Coarse grain takes more to remove than fine grain of the same deviation. */
double
NoiseLevel(const ImageNoise & noise, const RadialBlur & blur, const Grid & grid);

/** The deviation of an image's noise if it is white, from the median of its finest detail. Streaks count as noise;
 * pixels that are zero do not count. */
double
FinestDetail(const Pixels & image, const Extent & size);
} // namespace itk::pat
