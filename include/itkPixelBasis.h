#ifndef itkPixelBasis_h
#define itkPixelBasis_h

#include "itkShiftInvariantBasis.h"

namespace itk
{
/** \class PixelBasis
 * \brief The indicator of the square or cube [-1/2, 1/2)^d. At s = 1 its translates are orthonormal.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT PixelBasis : public ShiftInvariantBasis
{
public:
  itkPhotoacousticClassMacro(PixelBasis, ShiftInvariantBasis);
  itkNewMacro(Self);

  double
  GetSupportRadius() const override
  {
    return 0.5;
  }
  double
  Evaluate(const PointType & point, unsigned int dimension) const override;
  double
  EvaluateOverlap(const VectorType & offset, unsigned int dimension) const override;

protected:
  PixelBasis() = default;
  ~PixelBasis() override = default;
};
} // namespace itk

#endif
