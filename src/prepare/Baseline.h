// What to take off each raw trace: nothing, an offset, or a line.
#pragma once

#include "acquisition/TraceFacts.h"
#include "core/Enums.h"

namespace itk::pat
{
/** The baseline of each trace. `cylindrical` says that the traces are 2D waves, whose plain mean is not zero. */
std::vector<Line>
FindBaselines(Baseline method, const Sinogram & sinogram, bool cylindrical, const Workers & workers);
} // namespace itk::pat
