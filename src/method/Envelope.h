// The magnitude of the analytic image, by any method.
#pragma once

#include "core/Workers.h"
#include "itkPhotoacousticSettings.h"

namespace itk::pat
{
/** Gives `reconstruct` a batch with each frame and then its Hilbert transform, and joins their images. The transform is
 * taken along time and not along an axis of the grid, so it is right for any array and any direction of view. */
void
ReconstructEnvelopes(const Batch &                              batch,
                     std::size_t                                detectors,
                     std::size_t                                samples,
                     std::size_t                                pixels,
                     const Workers &                            workers,
                     const std::function<void(const Batch &)> & reconstruct);
} // namespace itk::pat
