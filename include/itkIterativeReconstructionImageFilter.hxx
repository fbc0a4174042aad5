#ifndef itkIterativeReconstructionImageFilter_hxx
#define itkIterativeReconstructionImageFilter_hxx

#include "itkIterativeReconstructionImageFilter.h"

namespace itk
{
namespace pat
{
Photoacoustic_EXPORT void
ComputeIterative(PlanPointer &               plan,
                 const Problem &             problem,
                 const ShiftInvariantBasis * basis,
                 const Batch &               batch,
                 const Host &                host);
} // namespace pat

template <typename TInputImage, typename TOutputImage>
void
IterativeReconstructionImageFilter<TInputImage, TOutputImage>::Reconstruct(const pat::Batch & batch,
                                                                           const pat::Host &  host)
{
  pat::ComputeIterative(m_Plan, this->DescribeProblem(), this->GetBasis(), batch, host);
}
} // namespace itk

#endif
