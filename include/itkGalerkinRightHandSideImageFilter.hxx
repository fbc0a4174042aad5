#ifndef itkGalerkinRightHandSideImageFilter_hxx
#define itkGalerkinRightHandSideImageFilter_hxx

#include "itkGalerkinRightHandSideImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
pat::Scene
GalerkinRightHandSideImageFilter<TInputImage, TOutputImage>::DescribeScene() const
{
  pat::Scene scene = Superclass::DescribeScene();
  scene.basis = this->GetBasis();
  scene.completeTail = m_TailCompletion;
  return scene;
}

template <typename TInputImage, typename TOutputImage>
void
GalerkinRightHandSideImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  TOutputImage &        output = *this->GetOutput();
  const pat::FloatInput traces(*this->GetInput());
  pat::FillOutput(output, [&](float * pixels) {
    pat::ComputeRightHandSide(
      m_Plan, this->DescribeScene(), traces.Data(), pat::GridOf(output, output.GetRequestedRegion()), pixels, this);
  });
}

template <typename TInputImage, typename TOutputImage>
void
GalerkinRightHandSideImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "TailCompletion: " << this->GetTailCompletion() << '\n';
}
} // namespace itk

#endif
