#ifndef itkLinearBasis_h
#define itkLinearBasis_h

#include "itkShiftInvariantBasis.h"

namespace itk
{
/** \class LinearBasis
 * \brief The product of 1 - |x| along the axes, for bilinear or trilinear finite elements at s = 1.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT LinearBasis : public ShiftInvariantBasis
{
public:
  itkPhotoacousticClassMacro(LinearBasis, ShiftInvariantBasis);
  itkNewMacro(Self);

  double
  GetSupportRadius() const override
  {
    return 1.0;
  }
  double
  Evaluate(const PointType & point, unsigned int dimension) const override;
  double
  EvaluateOverlap(const VectorType & offset, unsigned int dimension) const override;

protected:
  LinearBasis() = default;
  ~LinearBasis() override = default;
};
} // namespace itk

#endif
