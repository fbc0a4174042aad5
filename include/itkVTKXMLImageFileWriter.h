#ifndef itkVTKXMLImageFileWriter_h
#define itkVTKXMLImageFileWriter_h

#include "itkPhotoacousticIO.h"
#include "itksys/SystemTools.hxx"

namespace itk
{
/** \class VTKXMLImageFileWriter
 * \brief Writes a 2D or 3D image as .vti, with its spacing, origin and direction, and perhaps its detectors as .vtp.
 * \ingroup Photoacoustic
 */
template <typename TInputImage>
class ITK_TEMPLATE_EXPORT VTKXMLImageFileWriter : public ProcessObject
{
public:
  itkPhotoacousticClassMacro(VTKXMLImageFileWriter, ProcessObject);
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

  /** It must end in .vti. */
  itkSetStringMacro(FileName);
  itkGetStringMacro(FileName);

  /** If one is set, it is written too, under the same name with .vtp. */
  itkSetInputMacro(Geometry, DetectorGeometry);
  itkGetInputMacro(Geometry, DetectorGeometry);

  /** Brings the input up to date, and writes it. */
  void
  Write()
  {
    auto * image = const_cast<TInputImage *>(this->GetInput());
    if (image == nullptr ||
        itksys::SystemTools::LowerCase(itksys::SystemTools::GetFilenameLastExtension(m_FileName)) != ".vti")
    {
      pat::ThrowInputError("The VTK writer needs an input and a file name that ends in .vti, but the name is '" +
                           m_FileName + "'.");
    }
    image->UpdateOutputInformation();
    image->SetRequestedRegionToLargestPossibleRegion();
    image->Update();
    this->InvokeEvent(StartEvent());
    PhotoacousticIO::WriteImage(image, m_FileName);
    if (auto * geometry = const_cast<DetectorGeometry *>(this->GetGeometry()))
    {
      geometry->Update();
      PhotoacousticIO::WriteGeometry(geometry, m_FileName.substr(0, m_FileName.size() - 3) + "vtp");
    }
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
  VTKXMLImageFileWriter() = default;
  ~VTKXMLImageFileWriter() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override
  {
    Superclass::PrintSelf(os, indent);
    os << indent << "FileName: " << m_FileName << '\n';
  }

private:
  std::string m_FileName;
};
} // namespace itk

#endif
