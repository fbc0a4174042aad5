#ifndef itkRegularization_h
#define itkRegularization_h

#include "itkDataObject.h"
#include "itkObjectFactory.h"
#include "itkPhotoacousticMacro.h"

namespace itk
{
/** \class Regularization
 * \brief What is assumed of an image: few edges, smoothness, no negative values. They combine; each is off by default.
 *
 * The data term is scaled so that it is about (u - u0)^2 / 2 for a single pixel. To it are added, for each pixel,
 * TotalVariationStrength |grad u| and TikhonovStrength |grad u|^2 / 2, with the gradient per pixel.
 * So the first strength is in the image's units, and the second has none.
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
  itkPhotoacousticFlagMacro(Nonnegative);

  itkSetMacro(TotalVariationStrength, double);
  itkGetConstMacro(TotalVariationStrength, double);
  itkSetMacro(TikhonovStrength, double);
  itkGetConstMacro(TikhonovStrength, double);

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
};
} // namespace itk

#endif
