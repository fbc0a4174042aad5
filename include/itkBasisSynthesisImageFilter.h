#ifndef itkBasisSynthesisImageFilter_h
#define itkBasisSynthesisImageFilter_h

#include "itkOutputGridImageFilter.h"

namespace itk
{
/** \class BasisSynthesisImageFilter
 * \brief Evaluates the sum of c_k phi_k on any grid, from an image of coefficients. The output can be streamed.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage = TInputImage>
class ITK_TEMPLATE_EXPORT BasisSynthesisImageFilter : public OutputGridImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(BasisSynthesisImageFilter, OutputGridImageFilter<TInputImage, TOutputImage>);
  itkNewMacro(Self);

  static_assert(TInputImage::ImageDimension == TOutputImage::ImageDimension, "The dimensions must agree.");

  /** Without one, KaiserBesselBasis::NewDefault() is used. */
  itkSetInputMacro(Basis, ShiftInvariantBasis);
  itkGetInputMacro(Basis, ShiftInvariantBasis);

protected:
  BasisSynthesisImageFilter() = default;
  ~BasisSynthesisImageFilter() override = default;

  void
  GenerateInputRequestedRegion() override;
  void
  GenerateData() override;
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkBasisSynthesisImageFilter.hxx"
#endif

#endif
