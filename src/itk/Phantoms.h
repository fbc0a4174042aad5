#pragma once

#include "itkAnalyticPhantom.h"
#include "method/Transducer.h"
#include "phantom/Shapes.h"

namespace itk::pat
{
std::vector<Shape>
ShapesOf(const AnalyticPhantom & phantom);

void
DrawShapes(const std::vector<Shape> & shapes, const Grid & grid, float * pixels);

/** The traces [detector][time] of some shapes, from their closed forms. */
void
ComputeExactWaves(const std::vector<Shape> & shapes,
                  const Acquisition &        acquisition,
                  const Transducer &         transducer,
                  float *                    traces,
                  const Workers &            workers);
} // namespace itk::pat
