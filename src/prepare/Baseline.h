#pragma once

#include "core/Enums.h"
#include "core/Workers.h"
#include "itkPhotoacousticGrid.h"

#include <vector>

namespace itk::pat
{
/** The constant offset to take off each trace, judged by the samples from `firstSample` on.
 * `cylindrical` says that the traces are 2D waves, whose plain mean is not zero. */
std::vector<double>
FindOffsets(Baseline            method,
            const float *       traces,
            std::size_t         detectors,
            const SampleTimes & time,
            std::size_t         firstSample,
            bool                cylindrical,
            const Workers &     workers);
} // namespace itk::pat
