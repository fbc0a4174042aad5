#ifndef itkPhotoacousticBackProjectionImageFilter_hxx
#define itkPhotoacousticBackProjectionImageFilter_hxx

#include "itkPhotoacousticBackProjectionImageFilter.h"

namespace itk
{
namespace pat
{
struct BackProjectionChoices
{
  bool completeTail;
  bool antialias;
};

Photoacoustic_EXPORT void
ComputeBackProjection(PlanPointer &                 plan,
                      const Problem &               problem,
                      const BackProjectionChoices & choices,
                      const Grid &                  part,
                      const Batch &                 batch,
                      const Host &                  host);
} // namespace pat

template <typename TInputImage, typename TOutputImage>
void
PhotoacousticBackProjectionImageFilter<TInputImage, TOutputImage>::EnlargeOutputRequestedRegion(DataObject * output)
{
  if (this->Regularizes())
  {
    Superclass::EnlargeOutputRequestedRegion(output);
  }
}

template <typename TInputImage, typename TOutputImage>
void
PhotoacousticBackProjectionImageFilter<TInputImage, TOutputImage>::Reconstruct(const pat::Batch & batch,
                                                                               const pat::Host &  host)
{
  const TOutputImage & output = *this->GetOutput();
  const pat::Grid      part = pat::GridOf(output, output.GetRequestedRegion());
  pat::ComputeBackProjection(m_Plan, this->DescribeProblem(), { m_TailCompletion, m_Antialiasing }, part, batch, host);
}

template <typename TInputImage, typename TOutputImage>
void
PhotoacousticBackProjectionImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "TailCompletion: " << this->GetTailCompletion() << '\n';
  os << indent << "Antialiasing: " << this->GetAntialiasing() << '\n';
}
} // namespace itk

#endif
