// The weights under which a backprojection is an inner product with waves: what the direct methods share.
#pragma once

#include "acquisition/Acquisition.h"
#include "wave/WaveOperator.h"

namespace itk::pat
{
/** The recording whose backprojection gives <W phi_k, g>_t, times `scale`. */
Recording
InnerProductRecording(const Acquisition & acquisition, bool completeTail, double scale = 1.0);

/** The operator whose backprojection is the inversion formula, without the wavenumbers above `cutoff`. */
WaveOperator
PlanInversionFormula(const Acquisition & acquisition,
                     const Grid &        grid,
                     bool                completeTail,
                     double              cutoff,
                     unsigned            refinement);
} // namespace itk::pat
