// How far an image is from a reference.
#pragma once

#include "itkPhotoacousticSettings.h"

namespace itk::pat
{
/** A measure that does not exist, such as the correlation with a constant, is NaN. */
Similarity
Compare(const float * image, const float * reference, const Extent & size);
} // namespace itk::pat
