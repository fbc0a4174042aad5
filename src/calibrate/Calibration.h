// Finds what is not known of a scan from its traces: the order of the searches, and what is said of each result.
#pragma once

#include "calibrate/Guess.h"
#include "core/Workers.h"
#include "itkPhotoacousticSettings.h"

namespace itk::pat
{
struct Calibration
{
  Acquisition       acquisition; /**< With all that was found. */
  Guess             guess;       /**< The numbers of that. */
  CalibrationReport report{};
};

/** Refuses a request that cannot be met for such detectors, or that contradicts the medium. */
void
RequireFindable(const Acquisition & acquisition, const Grid & grid, const CalibrationRequest & request);

/** Looks at the region of `grid`, at spacings of its own. A mask or a map that it finds lies on that grid. */
Calibration
Calibrate(const Acquisition &        acquisition,
          const float *              traces,
          const Grid &               grid,
          const CalibrationRequest & request,
          const Workers &            workers);

/** The local sound speed at a grid's points, in m/s. */
void
DrawSpeeds(const Acquisition & acquisition, const Grid & grid, float * speeds);
} // namespace itk::pat
