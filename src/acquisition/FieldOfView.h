// A field of view that a file states, held against the detectors.
#pragma once

#include "itkPhotoacousticGrid.h"

#include <string>
#include <vector>

namespace itk::pat
{
/** Scales or empties six bounds that are absurd beside the detectors, and says so. Sound ones stay, without a word. */
std::string
RepairBounds(const std::vector<Vec3> & positions, std::vector<double> & bounds);
} // namespace itk::pat
