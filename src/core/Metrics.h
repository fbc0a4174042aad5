#pragma once

#include "itkPhotoacousticGrid.h"

namespace itk::pat
{
struct Likeness
{
  double relativeL2;
  double psnr; /**< In dB, with the reference's range as the peak. */
  double ssim; /**< Wang et al. 2004, averaged over windows of 7 points a side, or the whole of a shorter side. */
  double correlation;
};

/** A measure that does not exist, such as the correlation with a constant, is NaN. */
Likeness
Compare(const float * image, const float * reference, const Extent & size);
} // namespace itk::pat
