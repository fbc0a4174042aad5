#ifndef itkOutputGridImageFilter_h
#define itkOutputGridImageFilter_h

#include "itkImageToImageFilter.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
/** \class OutputGridImageFilter
 * \brief The base of filters whose output grid the user chooses.
 *
 * Set the size and spacing, or give a reference image. The grid is centred on OutputCenter, by default the
 * physical origin, unless SetOutputOrigin was called later.
 *
 * With neither a size nor a reference image, a filter of wave data takes the grid of DefaultGridCalculator, and keeps
 * a spacing, centre or origin that was set.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TOutputImage>
class ITK_TEMPLATE_EXPORT OutputGridImageFilter : public ImageToImageFilter<TInputImage, TOutputImage>
{
public:
  itkPhotoacousticClassMacro(OutputGridImageFilter, ImageToImageFilter<TInputImage, TOutputImage>);

  static constexpr unsigned int ImageDimension = TOutputImage::ImageDimension;
  using ReferenceImageType = ImageBase<ImageDimension>;
  using SizeType = typename TOutputImage::SizeType;
  using IndexType = typename TOutputImage::IndexType;
  using SpacingType = typename TOutputImage::SpacingType;
  using PointType = typename TOutputImage::PointType;
  using DirectionType = typename TOutputImage::DirectionType;

  itkSetMacro(Size, SizeType);
  itkGetConstReferenceMacro(Size, SizeType);
  itkSetMacro(OutputStartIndex, IndexType);
  itkGetConstReferenceMacro(OutputStartIndex, IndexType);
  virtual void
  SetOutputSpacing(const SpacingType spacing)
  {
    pat::SetIfChanged(*this, m_SpacingIsSet, true);
    pat::SetIfChanged(*this, m_OutputSpacing, spacing);
  }
  itkGetConstReferenceMacro(OutputSpacing, SpacingType);
  itkSetMacro(OutputDirection, DirectionType);
  itkGetConstReferenceMacro(OutputDirection, DirectionType);

  /** The same spacing, in mm, along every axis. */
  void
  SetOutputSpacing(double spacing)
  {
    this->SetOutputSpacing(SpacingType(spacing));
  }

  /** The place of the pixel with index 0. */
  void
  SetOutputOrigin(const PointType & origin)
  {
    this->Anchor(origin, false);
  }
  PointType
  GetOutputOrigin() const
  {
    return m_Centered ? m_Anchor - this->OriginToCenter(m_Size, m_OutputSpacing) : m_Anchor;
  }

  /** The point about which the pixel centres lie symmetrically. */
  void
  SetOutputCenter(const PointType & center)
  {
    this->Anchor(center, true);
  }
  PointType
  GetOutputCenter() const
  {
    return m_Centered ? m_Anchor : m_Anchor + this->OriginToCenter(m_Size, m_OutputSpacing);
  }

  /** While one is set, the output has its grid. */
  itkSetInputMacro(ReferenceImage, ReferenceImageType);
  itkGetInputMacro(ReferenceImage, ReferenceImageType);

protected:
  OutputGridImageFilter();
  ~OutputGridImageFilter() override = default;

  /** The inputs lie in different spaces, so ITK's check that they coincide does not apply. */
  void
  VerifyInputInformation() const override
  {}
  void
  VerifyPreconditions() const override;

  /** The grid for a filter that has no size. */
  virtual std::optional<pat::Grid>
  ChooseDefaultGrid(const pat::GridRequest &) const
  {
    return {};
  }

  void
  GenerateOutputInformation() override;
  void
  GenerateInputRequestedRegion() override
  {
    pat::RequestAll(this->GetInput());
  }
  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  void
  Anchor(const PointType & point, bool centered);
  typename PointType::VectorType
  OriginToCenter(const SizeType & size, const SpacingType & spacing) const;

  /** Replaces the size, and those of the others that were not set, if the filter has a default grid. */
  void
  FillInDefaults(SizeType & size, SpacingType & spacing, PointType & anchor) const;

  SizeType      m_Size{};
  IndexType     m_OutputStartIndex{};
  SpacingType   m_OutputSpacing;
  DirectionType m_OutputDirection;
  PointType     m_Anchor;
  bool          m_Centered{ true };
  bool          m_SpacingIsSet{ false };
  bool          m_AnchorIsSet{ false };
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkOutputGridImageFilter.hxx"
#endif

#endif
