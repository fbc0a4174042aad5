#ifndef itkSaturationPictureWriter_h
#define itkSaturationPictureWriter_h

#include "itkOverlayPictureWriter.h"

namespace itk
{
namespace pat
{
Photoacoustic_EXPORT void
WriteSaturationPicture(const PictureSettings & settings,
                       const OverlayLayer &    anatomy,
                       const OverlayLayer &    total,
                       const OverlayLayer &    saturation,
                       double                  threshold);
} // namespace pat

/** \class SaturationPictureWriter
 * \brief Writes a PNG of the oxygen saturation in colour, only where there is blood, over the input in grey.
 *
 * All images must lie on the input's grid. Of a volume it shows, along the third axis, the input's maximum and the
 * saturation where the total is greatest.
 * \ingroup Photoacoustic
 */
template <typename TInputImage>
class ITK_TEMPLATE_EXPORT SaturationPictureWriter : public PictureWriter<TInputImage>
{
public:
  itkPhotoacousticClassMacro(SaturationPictureWriter, PictureWriter<TInputImage>);
  itkNewMacro(Self);

  /** Two maps of SpectralUnmixingImageFilter: "so2" and "total". */
  itkSetInputMacro(Saturation, TInputImage);
  itkGetInputMacro(Saturation, TInputImage);
  itkSetInputMacro(Total, TInputImage);
  itkGetInputMacro(Total, TInputImage);

  /** The default for Threshold: a fifth of the peak, or five times the noise if that is more. */
  static constexpr double AutomaticThreshold = -1.0;

  /** The share of the total's peak above which a pixel is coloured. */
  itkSetMacro(Threshold, double);
  itkGetConstMacro(Threshold, double);

protected:
  SaturationPictureWriter() = default;
  ~SaturationPictureWriter() override = default;

  void
  Draw(const pat::PictureSettings & settings) const override
  {
    pat::WriteSaturationPicture(settings,
                                pat::LayerOf(this->GetInput()),
                                pat::LayerOf(this->GetTotal()),
                                pat::LayerOf(this->GetSaturation()),
                                m_Threshold);
  }

  void
  PrintSelf(std::ostream & os, Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    os << indent << "Threshold: " << m_Threshold << '\n';
  }

private:
  double m_Threshold{ AutomaticThreshold };
};
} // namespace itk

#endif
