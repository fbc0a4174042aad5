// The weights under which a backprojection is an inner product with waves: what the direct methods share.
#pragma once

#include "acquisition/Acquisition.h"
#include "radial/WaveOperator.h"

namespace itk::pat
{
/** The recording whose backprojection gives <W phi_k, g>_t, times `scale`. */
Recording
InnerProductRecording(const Acquisition & acquisition, bool completeTail, double scale = 1.0);

/** Evaluates the inversion formula. With `antialias`, waves shorter than the grid can show are left out. */
WaveOperator
PlanBackProjection(const Acquisition & acquisition,
                   const Grid &        grid,
                   bool                completeTail,
                   bool                antialias,
                   unsigned            refinement);
} // namespace itk::pat
