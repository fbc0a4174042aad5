#ifndef itkPhotoacousticBackProjectionImageFilter_hxx
#define itkPhotoacousticBackProjectionImageFilter_hxx

#include "itkPhotoacousticBackProjectionImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
pat::Scene
PhotoacousticBackProjectionImageFilter<TInputImage, TOutputImage>::DescribeScene() const
{
  pat::Scene scene = Superclass::DescribeScene();
  scene.completeTail = m_TailCompletion;
  scene.maskOutside = m_MaskOutside;
  scene.antialias = m_Antialiasing;
  return scene;
}

template <typename TInputImage, typename TOutputImage>
void
PhotoacousticBackProjectionImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  TOutputImage &        output = *this->GetOutput();
  const pat::FloatInput traces(*this->GetInput());
  pat::FillOutput(output, [&](float * pixels) {
    pat::ComputeBackProjection(
      m_Plan, this->DescribeScene(), traces.Data(), pat::GridOf(output, output.GetRequestedRegion()), pixels, this);
  });
}

template <typename TInputImage, typename TOutputImage>
void
PhotoacousticBackProjectionImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "TailCompletion: " << this->GetTailCompletion() << '\n';
  os << indent << "MaskOutside: " << this->GetMaskOutside() << '\n';
  os << indent << "Antialiasing: " << this->GetAntialiasing() << '\n';
}
} // namespace itk

#endif
