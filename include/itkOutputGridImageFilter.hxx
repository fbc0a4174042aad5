#ifndef itkOutputGridImageFilter_hxx
#define itkOutputGridImageFilter_hxx

#include "itkOutputGridImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
OutputGridImageFilter<TInputImage, TOutputImage>::OutputGridImageFilter()
{
  m_OutputSpacing.Fill(1.0);
  m_OutputDirection.SetIdentity();
  m_Anchor.Fill(0.0);
}

template <typename TInputImage, typename TOutputImage>
void
OutputGridImageFilter<TInputImage, TOutputImage>::Anchor(const PointType & point, bool centered)
{
  if (point != m_Anchor || centered != m_Centered)
  {
    m_Anchor = point;
    m_Centered = centered;
    this->Modified();
  }
}

template <typename TInputImage, typename TOutputImage>
auto
OutputGridImageFilter<TInputImage, TOutputImage>::OriginToCenter() const -> typename PointType::VectorType
{
  typename PointType::VectorType offset;
  for (unsigned int axis = 0; axis < ImageDimension; ++axis)
  {
    offset[axis] = (m_OutputStartIndex[axis] + 0.5 * (m_Size[axis] - 1.0)) * m_OutputSpacing[axis];
  }
  return m_OutputDirection * offset;
}

template <typename TInputImage, typename TOutputImage>
void
OutputGridImageFilter<TInputImage, TOutputImage>::GenerateOutputInformation()
{
  TOutputImage * output = this->GetOutput();
  if (const ReferenceImageType * reference = this->GetReferenceImage())
  {
    output->CopyInformation(reference);
  }
  else
  {
    if (!std::all_of(m_OutputSpacing.Begin(), m_OutputSpacing.End(), [](double step) {
          return step > 0.0 && std::isfinite(step);
        }))
    {
      pat::ThrowInputError("The output spacing must be a positive number along every axis.");
    }
    output->SetLargestPossibleRegion({ m_OutputStartIndex, m_Size });
    output->SetSpacing(m_OutputSpacing);
    output->SetOrigin(this->GetOutputOrigin());
    output->SetDirection(m_OutputDirection);
  }
  pat::VerifyGrid(pat::GridOf(*output), 0.0);
}

template <typename TInputImage, typename TOutputImage>
void
OutputGridImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Size: " << this->GetSize() << '\n';
  os << indent << "OutputStartIndex: " << this->GetOutputStartIndex() << '\n';
  os << indent << "OutputSpacing: " << this->GetOutputSpacing() << '\n';
  os << indent << "OutputOrigin: " << this->GetOutputOrigin() << '\n';
  os << indent << "OutputDirection: " << this->GetOutputDirection() << '\n';
}
} // namespace itk

#endif
