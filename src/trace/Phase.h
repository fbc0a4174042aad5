// A constant phase, added to every frequency of a trace.
#pragma once

#include "core/Workers.h"

#include <vector>

namespace itk::pat
{
/** The phase, in degrees, that turns a trace into its Hilbert transform. */
constexpr double QuadraturePhase = -90.0;

/** The kernel that adds a phase, over every lag between two of `count` samples, so that nothing wraps round:
 * cos(phase) times the trace, less sin(phase) times its Hilbert transform. Its middle sample has no delay. */
std::vector<double>
PhaseKernel(double degrees, std::size_t count);

/** The traces [detector][time] with that phase added. */
std::vector<float>
WithPhase(double degrees, const float * traces, std::size_t detectors, std::size_t samples, const Workers & workers);
} // namespace itk::pat
