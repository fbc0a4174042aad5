#ifndef itkImageSimilarityCalculator_h
#define itkImageSimilarityCalculator_h

#include "itkPhotoacousticImageAccess.h"

namespace itk
{
namespace pat
{
Photoacoustic_EXPORT Similarity
ComputeSimilarity(const Grid & grid, const float * image, const Grid & referenceGrid, const float * reference);
} // namespace pat

/** \class ImageSimilarityCalculator
 * \brief Measures how far a 2D or 3D image is from a reference of the same size, pixel by pixel.
 *
 * Both must be up to date. A measure that does not exist, such as the correlation with a constant, is NaN.
 * \ingroup Photoacoustic
 */
template <typename TImage>
class ITK_TEMPLATE_EXPORT ImageSimilarityCalculator : public Object
{
public:
  itkPhotoacousticClassMacro(ImageSimilarityCalculator, Object);
  itkNewMacro(Self);

  itkSetConstObjectMacro(Image, TImage);
  itkGetConstObjectMacro(Image, TImage);
  itkSetConstObjectMacro(ReferenceImage, TImage);
  itkGetConstObjectMacro(ReferenceImage, TImage);

  void
  Compute()
  {
    if (!m_Image || !m_ReferenceImage)
    {
      pat::ThrowInputError("The comparison needs both an image and a reference.");
    }
    m_Similarity = pat::ComputeSimilarity(pat::GridOf(*m_Image, m_Image->GetBufferedRegion()),
                                          pat::FloatInput(*m_Image).Data(),
                                          pat::GridOf(*m_ReferenceImage, m_ReferenceImage->GetBufferedRegion()),
                                          pat::FloatInput(*m_ReferenceImage).Data());
  }

  /** The norm of the difference over that of the reference. */
  double
  GetRelativeError() const
  {
    return m_Similarity.relativeL2;
  }

  /** In dB, with the reference's range as the peak. */
  double
  GetPeakSignalToNoiseRatio() const
  {
    return m_Similarity.psnr;
  }

  /** Of Wang et al. 2004, averaged over windows of 7 points a side, or the whole of a shorter side. */
  double
  GetStructuralSimilarity() const
  {
    return m_Similarity.ssim;
  }

  double
  GetCorrelation() const
  {
    return m_Similarity.correlation;
  }

  /** False if the pixels that were compared do not lie at the same places. */
  bool
  GetGridsAgree() const
  {
    return m_Similarity.gridsAgree;
  }

protected:
  ImageSimilarityCalculator() = default;
  ~ImageSimilarityCalculator() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    os << indent << "Image: " << m_Image.GetPointer() << '\n';
    os << indent << "ReferenceImage: " << m_ReferenceImage.GetPointer() << '\n';
    os << indent << "RelativeError: " << this->GetRelativeError() << '\n';
  }

private:
  typename TImage::ConstPointer m_Image;
  typename TImage::ConstPointer m_ReferenceImage;
  pat::Similarity               m_Similarity;
};
} // namespace itk

#endif
