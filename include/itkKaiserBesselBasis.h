#ifndef itkKaiserBesselBasis_h
#define itkKaiserBesselBasis_h

#include "itkShiftInvariantBasis.h"

#include <memory>

namespace itk
{
namespace pat
{
class KaiserBessel;
}

/** \class KaiserBesselBasis
 * \brief The radial generator w^(m/2) I_m(gamma sqrt(w)) / I_m(gamma), with w = 1 - |x|^2 / a^2.
 *
 * The default, (m, gamma, a) = (2, 10.83, 2) with s = 1, puts a zero of the 2D spectrum on the first alias.
 * In 3D that takes gamma = 10.4, which NewDefault() has.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT KaiserBesselBasis : public ShiftInvariantBasis
{
public:
  itkPhotoacousticClassMacro(KaiserBesselBasis, ShiftInvariantBasis);
  itkNewMacro(Self);

  /** The basis that the filters use for images of a dimension when they are given none; but see NewWide(). */
  static Pointer
  NewDefault(unsigned int dimension);

  /** A wider blob, which is more accurate on smooth images: (2, 17.4, 3) in 2D, and (2, 14, 2.5) in 3D.
   * GalerkinReconstructionImageFilter, whose coefficients nobody sees, uses it when it is given no basis. */
  static Pointer
  NewWide(unsigned int dimension);

  /** m, gamma and a. Values outside 0 <= m <= 16, 0 <= gamma <= 100 and a > 0 throw. */
  void
  SetParameters(unsigned int order, double taper, double supportRadius);

  void
  SetOrder(unsigned int order)
  {
    SetParameters(order, m_Taper, m_SupportRadius);
  }
  void
  SetTaper(double taper)
  {
    SetParameters(m_Order, taper, m_SupportRadius);
  }
  void
  SetSupportRadius(double supportRadius)
  {
    SetParameters(m_Order, m_Taper, supportRadius);
  }
  itkGetConstMacro(Order, unsigned int);
  itkGetConstMacro(Taper, double);
  double
  GetSupportRadius() const override
  {
    return m_SupportRadius;
  }

  bool
  IsRadial() const override
  {
    return true;
  }
  double
  Evaluate(const PointType & point, unsigned int dimension) const override;
  double
  EvaluateSpectrum(double wavenumber, unsigned int dimension) const override;

protected:
  KaiserBesselBasis();
  ~KaiserBesselBasis() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  unsigned int                             m_Order{ 2 };
  double                                   m_Taper{ 10.83 };
  double                                   m_SupportRadius{ 2.0 };
  std::shared_ptr<const pat::KaiserBessel> m_Function;
};
} // namespace itk

#endif
