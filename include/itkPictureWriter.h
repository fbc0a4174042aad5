#ifndef itkPictureWriter_h
#define itkPictureWriter_h

#include "itkPhotoacousticImageAccess.h"

#include <string>

namespace itk
{
namespace pat
{
struct PictureSettings
{
  std::string              fileName;
  double                   dynamicRange = 0.0;
  bool                     depthDown = false;
  const DetectorGeometry * geometry = nullptr;
  Vec3                     depth{};
};

Photoacoustic_EXPORT void
WritePicture(const PictureSettings & settings, const Grid & grid, const float * pixels);
} // namespace pat

/** \class PictureWriter
 * \brief Writes a 2D or 3D image as a grey PNG to look at, with +y upward or with the array at the top.
 *
 * A volume is shown as three maximum projections. The file is written beside its target and then renamed, so a failure
 * leaves an old file whole.
 * \ingroup Photoacoustic
 */
template <typename TInputImage>
class ITK_TEMPLATE_EXPORT PictureWriter : public ProcessObject
{
public:
  itkPhotoacousticClassMacro(PictureWriter, ProcessObject);
  itkNewMacro(Self);

  using Superclass::SetInput;
  void
  SetInput(const TInputImage * image)
  {
    this->SetPrimaryInput(const_cast<TInputImage *>(image));
  }
  const TInputImage *
  GetInput() const
  {
    return static_cast<const TInputImage *>(this->GetPrimaryInput());
  }

  /** It must end in .png. */
  itkSetStringMacro(FileName);
  itkGetStringMacro(FileName);

  /** In dB. Magnitudes are shown on a logarithmic scale, from white at the greatest to black this far below it.
   * The default, 0, shows the values on a linear scale that a few outliers do not widen. */
  itkSetMacro(DynamicRange, double);
  itkGetConstMacro(DynamicRange, double);

  /** Shows the axis nearest to the array's line of sight running down. It needs the geometry. Detectors that lie evenly
   * around the image have no top, and leave +y upward. */
  itkPhotoacousticFlagMacro(DepthDown);
  itkPhotoacousticScanMacro();

  /** The line of sight for DepthDown, in place of the geometry's. The default, 0, means none. */
  using VectorType = Vector<double, 3>;
  itkSetMacro(DepthDirection, VectorType);
  itkGetConstMacro(DepthDirection, VectorType);

  /** Brings the inputs up to date, and writes the picture. */
  void
  Write()
  {
    if (this->GetInput() == nullptr)
    {
      pat::ThrowInputError(std::string(this->GetNameOfClass()) + " needs an input.");
    }
    for (const auto & input : this->GetInputs())
    {
      if (input)
      {
        input->UpdateOutputInformation();
        input->SetRequestedRegionToLargestPossibleRegion();
        input->Update();
      }
    }
    this->InvokeEvent(StartEvent());
    this->Draw({ m_FileName, m_DynamicRange, m_DepthDown, pat::GeometryOf(*this), pat::ToVec3(m_DepthDirection) });
    this->UpdateProgress(1.0F);
    this->InvokeEvent(EndEvent());
  }

  void
  Update() override
  {
    this->Write();
  }
  void
  UpdateLargestPossibleRegion() override
  {
    this->Write();
  }

protected:
  PictureWriter() = default;
  ~PictureWriter() override = default;

  virtual void
  Draw(const pat::PictureSettings & settings) const
  {
    pat::WritePicture(settings, BufferedGrid(*this->GetInput()), pat::FloatInput(*this->GetInput()).Data());
  }

  static pat::Grid
  BufferedGrid(const ImageBase<TInputImage::ImageDimension> & image)
  {
    return pat::GridOf(image, image.GetBufferedRegion());
  }

  void
  PrintSelf(std::ostream & os, Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    os << indent << "FileName: " << m_FileName << '\n';
    os << indent << "DynamicRange: " << m_DynamicRange << '\n';
    os << indent << "DepthDown: " << m_DepthDown << ", along " << m_DepthDirection << '\n';
  }

private:
  std::string m_FileName;
  double      m_DynamicRange{ 0.0 };
  bool        m_DepthDown{ false };
  VectorType  m_DepthDirection{ 0.0 };
};
} // namespace itk

#endif
