#ifndef itkRegularization_h
#define itkRegularization_h

#include "itkDataObject.h"
#include "itkObjectFactory.h"
#include "itkPhotoacousticMacro.h"

namespace itk
{
/** \class Regularization
 * \brief What is assumed of an image: few edges, smoothness, little bending, no negative values. They combine; each is
 * off by default.
 *
 * The data term is scaled so that it is about (u - u0)^2 / 2 for a single pixel. To it are added, for each pixel,
 * TotalVariationStrength |grad u|, TikhonovStrength |grad u|^2 / 2 and HessianStrength |Hess u|, with differences per
 * pixel and the Frobenius norm. So the Tikhonov strength has no unit, and the others have the image's.
 * Total variation suits flat regions with sharp edges; the Hessian keeps vessels round.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT Regularization : public DataObject
{
public:
  itkPhotoacousticClassMacro(Regularization, DataObject);
  itkNewMacro(Self);

  /** The default strength: chosen from the data. */
  static constexpr double Automatic = -1.0;

  itkPhotoacousticFlagMacro(TotalVariation);
  itkPhotoacousticFlagMacro(Tikhonov);
  itkPhotoacousticFlagMacro(Hessian);
  itkPhotoacousticFlagMacro(Nonnegative);

  itkSetMacro(TotalVariationStrength, double);
  itkGetConstMacro(TotalVariationStrength, double);
  itkSetMacro(TikhonovStrength, double);
  itkGetConstMacro(TikhonovStrength, double);
  itkSetMacro(HessianStrength, double);
  itkGetConstMacro(HessianStrength, double);

protected:
  Regularization() = default;
  ~Regularization() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  bool   m_TotalVariation{ false };
  bool   m_Tikhonov{ false };
  bool   m_Nonnegative{ false };
  double m_TotalVariationStrength{ Automatic };
  double m_TikhonovStrength{ Automatic };
  bool   m_Hessian{ false };
  double m_HessianStrength{ Automatic };
};
} // namespace itk

#endif
