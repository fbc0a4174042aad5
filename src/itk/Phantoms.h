#pragma once

#include "itkAnalyticPhantom.h"
#include "method/ExactWaves.h"
#include "phantom/Shapes.h"

namespace itk::pat
{
std::vector<Shape>
ShapesOf(const AnalyticPhantom & phantom);

} // namespace itk::pat
