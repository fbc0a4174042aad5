#ifndef itkShiftInvariantBasis_h
#define itkShiftInvariantBasis_h

#include "itkDataObject.h"
#include "itkObjectFactory.h"
#include "itkPhotoacousticMacro.h"
#include "itkPoint.h"

namespace itk
{
/** \class ShiftInvariantBasis
 * \brief The translates phi_k(x) = T^(-d/2) phi(x / T - s k) of one generator phi.
 *
 * The lattice step s T is the spacing of the image of coefficients, so the basis holds only phi and the shift s.
 * A subclass gives phi's values and support. The rest is found by quadrature, unless it knows closed forms.
 * Its methods are called from several threads at once. In 2D the third coordinate is 0.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT ShiftInvariantBasis : public DataObject
{
public:
  itkPhotoacousticClassMacro(ShiftInvariantBasis, DataObject);

  using PointType = Point<double, 3>;
  using VectorType = Vector<double, 3>;

  /** The paper's s: the distance between neighbouring translates at T = 1. The default is 1. */
  itkSetMacro(Shift, double);
  itkGetConstMacro(Shift, double);

  /** phi at a point. */
  virtual double
  Evaluate(const PointType & point, unsigned int dimension) const = 0;

  /** phi is zero where any coordinate exceeds this; if it is radial, where the distance does. */
  virtual double
  GetSupportRadius() const = 0;

  /** True if phi depends on the distance alone. That makes reconstruction several times faster. */
  virtual bool
  IsRadial() const
  {
    return false;
  }

  /** The unitary Fourier transform of a radial phi. */
  virtual double
  EvaluateSpectrum(double wavenumber, unsigned int dimension) const;

  /** The integral of phi(x) phi(x - offset). */
  virtual double
  EvaluateOverlap(const VectorType & offset, unsigned int dimension) const;

protected:
  ShiftInvariantBasis() = default;
  ~ShiftInvariantBasis() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  double m_Shift{ 1.0 };
};
} // namespace itk

#endif
