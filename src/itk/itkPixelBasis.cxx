#include "itkPixelBasis.h"

#include "basis/Splines.h"
#include "itk/Convert.h"

namespace itk
{
using namespace pat;

double
PixelBasis::Evaluate(const PointType & point, unsigned int dimension) const
{
  return AlongEachAxis(BoxSpline, ToVec3(point), dimension);
}

double
PixelBasis::EvaluateOverlap(const VectorType & offset, unsigned int dimension) const
{
  return AlongEachAxis(Hat, ToVec3(offset), dimension);
}
} // namespace itk
