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
  pat::SetIfChanged(*this, m_Anchor, point);
  pat::SetIfChanged(*this, m_Centered, centered);
  pat::SetIfChanged(*this, m_AnchorIsSet, true);
}

template <typename TInputImage, typename TOutputImage>
auto
OutputGridImageFilter<TInputImage, TOutputImage>::OriginToCenter(const SizeType &    size,
                                                                 const SpacingType & spacing) const ->
  typename PointType::VectorType
{
  typename PointType::VectorType offset;
  for (unsigned int axis = 0; axis < ImageDimension; ++axis)
  {
    offset[axis] = (m_OutputStartIndex[axis] + 0.5 * (size[axis] - 1.0)) * spacing[axis];
  }
  return m_OutputDirection * offset;
}

template <typename TInputImage, typename TOutputImage>
void
OutputGridImageFilter<TInputImage, TOutputImage>::VerifyPreconditions() const
{
  Superclass::VerifyPreconditions();
  const auto isPositive = [](double step) { return step > 0.0 && std::isfinite(step); };
  if (this->GetReferenceImage() == nullptr && !std::all_of(m_OutputSpacing.Begin(), m_OutputSpacing.End(), isPositive))
  {
    pat::ThrowInputError("The output spacing must be a positive number along every axis.");
  }
}

template <typename TInputImage, typename TOutputImage>
void
OutputGridImageFilter<TInputImage, TOutputImage>::FillInDefaults(SizeType &    size,
                                                                 SpacingType & spacing,
                                                                 PointType &   anchor) const
{
  pat::GridRequest request;
  if (m_SpacingIsSet)
  {
    std::copy(spacing.Begin(), spacing.End(), request.spacing.emplace(1.0, 1.0, 1.0).begin());
  }
  const std::optional<pat::Grid> grid = this->ChooseDefaultGrid(request);
  for (unsigned int axis = 0; grid && axis < ImageDimension; ++axis)
  {
    size[axis] = grid->size[axis];
    spacing[axis] = grid->spacing[axis];
    if (!m_AnchorIsSet)
    {
      anchor[axis] = grid->origin[axis] + 0.5 * (size[axis] - 1.0) * spacing[axis];
    }
  }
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
    SizeType    size = m_Size;
    SpacingType spacing = m_OutputSpacing;
    PointType   anchor = m_Anchor;
    if (m_Size == SizeType{})
    {
      this->FillInDefaults(size, spacing, anchor);
    }
    output->SetLargestPossibleRegion({ m_OutputStartIndex, size });
    output->SetSpacing(spacing);
    output->SetOrigin(m_Centered ? anchor - this->OriginToCenter(size, spacing) : anchor);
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
