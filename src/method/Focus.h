#pragma once

#include "acquisition/Acquisition.h"
#include "core/Workers.h"
#include "itkPhotoacousticSettings.h"

namespace itk::pat
{
/** Searches a range of sound speeds for the sharpest backprojection. The acquisition's own speed is not used. */
FocusCurve
FindFocus(Acquisition      acquisition,
          const float *    traces,
          const Grid &     grid,
          const Interval & speeds,
          const Workers &  workers);
} // namespace itk::pat
