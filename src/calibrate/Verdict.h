// Puts a search's results into estimates, with a warning for each that cannot be trusted.
#pragma once

#include "calibrate/Search.h"
#include "itkCalibrationEstimate.h"

namespace itk::pat
{
std::vector<CalibrationEstimate>
EstimatesOf(const std::vector<Sought> & sought, const Found & found);

/** The warning for a thing, such as "the phase", that the traces say nothing of. */
std::string
NothingClear(const std::string & thing);
} // namespace itk::pat
