#include "itkLinearBasis.h"

#include "basis/Splines.h"
#include "itk/Convert.h"

namespace itk
{
using namespace pat;

double
LinearBasis::Evaluate(const PointType & point, unsigned int dimension) const
{
  return AlongEachAxis(Hat, ToVec3(point), dimension);
}

double
LinearBasis::EvaluateOverlap(const VectorType & offset, unsigned int dimension) const
{
  return AlongEachAxis(CubicSpline, ToVec3(offset), dimension);
}
} // namespace itk
