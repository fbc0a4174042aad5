#ifndef itkOverlayPictureWriter_h
#define itkOverlayPictureWriter_h

#include "itkPictureWriter.h"

#include <optional>
#include <string>

namespace itk
{
namespace pat
{
/** One image of an overlay. It has no pixels if it is not set. */
struct OverlayLayer
{
  Grid                      grid{};
  std::optional<FloatInput> pixels{};
};

template <typename TImage>
OverlayLayer
LayerOf(const TImage * image)
{
  OverlayLayer layer;
  if (image != nullptr)
  {
    layer.grid = GridOf(*image, image->GetBufferedRegion());
    layer.pixels.emplace(*image);
  }
  return layer;
}

struct OverlayRequest
{
  OverlayLayer image;
  OverlayLayer map;
  OverlayLayer outlineMask;
  OverlayLayer colorMask;
  double       minimum = 0.0;
  double       maximum = 0.0;
  std::string  label;
  double       opacity = 0.0;
};

Photoacoustic_EXPORT void
WriteOverlayPicture(const PictureSettings & settings, const OverlayRequest & request);
} // namespace pat

/** \class OverlayPictureWriter
 * \brief Writes a PNG of a map in colour over the input in grey, with a labelled colour bar and perhaps an outline.
 *
 * All images must lie on the input's grid. Of a volume it shows the middle slice across the third axis. A small image
 * is enlarged to at least 500 dots. A mask holds the pixels whose value is at least one half.
 * \ingroup Photoacoustic
 */
template <typename TInputImage, typename TMaskImage = TInputImage>
class ITK_TEMPLATE_EXPORT OverlayPictureWriter : public PictureWriter<TInputImage>
{
public:
  itkPhotoacousticClassMacro(OverlayPictureWriter, PictureWriter<TInputImage>);
  itkNewMacro(Self);

  /** Shown from blue to red. Where it is not finite, the image stays grey. */
  itkSetInputMacro(Map, TInputImage);
  itkGetInputMacro(Map, TInputImage);

  /** If one is set, its edge is drawn in white. */
  itkSetInputMacro(OutlineMask, TMaskImage);
  itkGetInputMacro(OutlineMask, TMaskImage);

  /** If one is set, the image stays grey outside it. */
  itkSetInputMacro(ColorMask, TMaskImage);
  itkGetInputMacro(ColorMask, TMaskImage);

  /** The values at the two ends of the colour bar. If both are 0, as by default, it spans the values that are shown. */
  void
  SetRange(double minimum, double maximum)
  {
    pat::SetIfChanged(*this, m_Minimum, minimum);
    pat::SetIfChanged(*this, m_Maximum, maximum);
  }
  itkGetConstMacro(Minimum, double);
  itkGetConstMacro(Maximum, double);

  /** Written above the colour bar, in ASCII, such as "sound speed (m/s)". */
  itkSetStringMacro(Label);
  itkGetStringMacro(Label);

  /** Of the colours, from 0 to 1. The default is one half. */
  itkSetMacro(Opacity, double);
  itkGetConstMacro(Opacity, double);

protected:
  OverlayPictureWriter() = default;
  ~OverlayPictureWriter() override = default;

  void
  Draw(const pat::PictureSettings & settings) const override
  {
    pat::WriteOverlayPicture(settings,
                             { pat::LayerOf(this->GetInput()),
                               pat::LayerOf(this->GetMap()),
                               pat::LayerOf(this->GetOutlineMask()),
                               pat::LayerOf(this->GetColorMask()),
                               m_Minimum,
                               m_Maximum,
                               m_Label,
                               m_Opacity });
  }

  void
  PrintSelf(std::ostream & os, Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    os << indent << "Range: " << m_Minimum << " to " << m_Maximum << '\n';
    os << indent << "Label: " << m_Label << '\n';
    os << indent << "Opacity: " << m_Opacity << '\n';
  }

private:
  double      m_Minimum{ 0.0 };
  double      m_Maximum{ 0.0 };
  std::string m_Label;
  double      m_Opacity{ 0.5 };
};
} // namespace itk

#endif
