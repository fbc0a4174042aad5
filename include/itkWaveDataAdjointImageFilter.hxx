#ifndef itkWaveDataAdjointImageFilter_hxx
#define itkWaveDataAdjointImageFilter_hxx

#include "itkWaveDataAdjointImageFilter.h"

namespace itk
{
namespace pat
{
Photoacoustic_EXPORT void
ComputeAdjoint(PlanPointer &               plan,
               const Scene &               scene,
               const ShiftInvariantBasis * basis,
               bool                        coefficients,
               const Frame &               frame,
               const Host &                host);
} // namespace pat

template <typename TInputImage, typename TOutputImage>
pat::Scene
WaveDataAdjointImageFilter<TInputImage, TOutputImage>::DescribeScene() const
{
  pat::Scene scene = Superclass::DescribeScene();
  scene.transducer = this->GetTransducer() != nullptr ? this->GetTransducer() : scene.transducer;
  return scene;
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataAdjointImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  const pat::FloatInput traces(*this->GetInput());
  pat::FillOutput(*this->GetOutput(), [&](float * pixels) {
    pat::ComputeAdjoint(
      m_Plan, this->DescribeScene(), this->GetBasis(), m_ImageIsCoefficients, { traces.Data(), pixels }, { this });
  });
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataAdjointImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "ImageIsCoefficients: " << this->GetImageIsCoefficients() << '\n';
}
} // namespace itk

#endif
