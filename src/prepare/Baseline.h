// What to take off each raw trace: nothing, an offset, or a line.
#pragma once

#include "acquisition/Drift.h"
#include "core/Enums.h"
#include "itkPhotoacousticGrid.h"

#include <vector>

namespace itk::pat
{
/** The baseline of each trace, judged by the samples from `firstSample` on, and counted from there.
 * `cylindrical` says that the traces are 2D waves, whose plain mean is not zero. */
std::vector<Line>
FindBaselines(Baseline            method,
              const float *       traces,
              std::size_t         detectors,
              const SampleTimes & time,
              std::size_t         firstSample,
              bool                cylindrical,
              const Workers &     workers);
} // namespace itk::pat
