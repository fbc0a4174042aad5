#pragma once

#include <cstddef>

/** The baseline: for each detector and pixel, one square root and one linear interpolation. Lengths are in table steps.
 */
extern "C" void
PlainBackproject(const float * positions,
                 std::size_t   detectors,
                 const float * tables,
                 std::size_t   length,
                 const int *   size,
                 float         spacing,
                 float *       image);
