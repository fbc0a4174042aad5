#pragma once

#include "core/Workers.h"
#include "itkPhotoacousticGrid.h"

#include <vector>

namespace itk::pat
{
/** Each refuses a NaN or an infinity, saying where, and values too large or too small to compute with in floats.
 * `labels` are the numbers by which the user knows the detectors, if not their rows. */
void
RequireFiniteTraces(const float *                    traces,
                    std::size_t                      detectors,
                    std::size_t                      samples,
                    const Workers &                  workers,
                    const std::vector<std::size_t> & labels = {});
void
RequireFiniteImage(const float * image, const Extent & size, const Workers & workers);
} // namespace itk::pat
