#ifndef itkRegularizationImageFilter_hxx
#define itkRegularizationImageFilter_hxx

#include "itkRegularizationImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
void
RegularizationImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  pat::Scene scene;
  scene.grid = pat::GridOf(*this->GetInput());
  scene.regularization = this->GetRegularization();
  scene.basis = this->GetBasis();
  scene.geometry = this->GetGeometry();
  const pat::FloatInput input(*this->GetInput());
  pat::FillOutput(*this->GetOutput(), [&](float * pixels) {
    m_Penalty = pat::ComputeRegularized(
      scene, input.Data(), pixels, { { m_Tolerance, m_MaximumNumberOfIterations }, m_Report }, this);
  });
}

template <typename TInputImage, typename TOutputImage>
void
RegularizationImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  this->PrintIterations(os, indent);
}
} // namespace itk

#endif
