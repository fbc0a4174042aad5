#ifndef itkGalerkinRightHandSideImageFilter_hxx
#define itkGalerkinRightHandSideImageFilter_hxx

#include "itkGalerkinRightHandSideImageFilter.h"

namespace itk
{
namespace pat
{
Photoacoustic_EXPORT void
ComputeRightHandSide(PlanPointer &               plan,
                     const Scene &               scene,
                     const ShiftInvariantBasis * basis,
                     bool                        completeTail,
                     const Grid &                part,
                     const Frame &               frame,
                     const Host &                host);
} // namespace pat

template <typename TInputImage, typename TOutputImage>
void
GalerkinRightHandSideImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  TOutputImage &        output = *this->GetOutput();
  const pat::FloatInput traces(*this->GetInput());
  pat::FillOutput(output, [&](float * pixels) {
    const pat::Grid part = pat::GridOf(output, output.GetRequestedRegion());
    pat::ComputeRightHandSide(
      m_Plan, this->DescribeScene(), this->GetBasis(), m_TailCompletion, part, { traces.Data(), pixels }, { this });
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
