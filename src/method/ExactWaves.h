// The wave data of shapes, from their closed forms, as real detectors record them.
#pragma once

#include "method/Response.h"
#include "phantom/Shapes.h"

namespace itk::pat
{
/** The traces [detector][time] of some shapes, from their closed forms. */
void
ComputeExactWaves(const std::vector<Shape> & shapes,
                  const Acquisition &        acquisition,
                  float *                    traces,
                  const Workers &            workers);
} // namespace itk::pat
