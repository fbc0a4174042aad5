#ifndef itkIterativeReconstructionImageFilter_hxx
#define itkIterativeReconstructionImageFilter_hxx

#include "itkIterativeReconstructionImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
pat::Scene
IterativeReconstructionImageFilter<TInputImage, TOutputImage>::DescribeScene() const
{
  pat::Scene scene = Superclass::DescribeScene();
  scene.basis = this->GetBasis();
  scene.transducer = this->GetTransducer();
  scene.regularization = this->GetRegularization();
  scene.maskOutside = m_MaskOutside;
  return scene;
}

template <typename TInputImage, typename TOutputImage>
void
IterativeReconstructionImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  const pat::FloatInput traces(*this->GetInput());
  pat::FillOutput(*this->GetOutput(), [&](float * pixels) {
    m_Penalty = pat::ComputeIterative(m_Plan,
                                      this->DescribeScene(),
                                      traces.Data(),
                                      pixels,
                                      { { m_Tolerance, m_MaximumNumberOfIterations }, m_Report },
                                      this);
  });
}

template <typename TInputImage, typename TOutputImage>
void
IterativeReconstructionImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "MaskOutside: " << this->GetMaskOutside() << '\n';
  this->PrintIterations(os, indent);
}
} // namespace itk

#endif
