#ifndef itkScanPictureWriter_h
#define itkScanPictureWriter_h

#include "itkPhotoacousticScan.h"

namespace itk
{
/** \class ScanPictureWriter
 * \brief Draws a scan as a PNG, to check it by eye: the detectors in their order, the image's outline, and a sinogram.
 *
 * It draws what it is given, which must be up to date.
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT ScanPictureWriter : public Object
{
public:
  itkPhotoacousticClassMacro(ScanPictureWriter, Object);
  itkNewMacro(Self);

  /** If it has no sampling rate, the sinogram's time is counted in samples. */
  itkSetConstObjectMacro(Scan, PhotoacousticScan);
  itkGetConstObjectMacro(Scan, PhotoacousticScan);

  using TracesType = Image<float, 2>;
  itkSetConstObjectMacro(WaveData, TracesType);
  itkGetConstObjectMacro(WaveData, TracesType);

  /** The grid of the image, with one slice if that is 2D, as DefaultGridCalculator gives it. */
  itkSetConstObjectMacro(ReferenceImage, ImageBase<3>);
  itkGetConstObjectMacro(ReferenceImage, ImageBase<3>);

  itkSetStringMacro(FileName);
  itkGetStringMacro(FileName);

  void
  Write() const;

protected:
  ScanPictureWriter() = default;
  ~ScanPictureWriter() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  PhotoacousticScan::ConstPointer m_Scan;
  TracesType::ConstPointer        m_WaveData;
  ImageBase<3>::ConstPointer      m_ReferenceImage;
  std::string                     m_FileName;
};
} // namespace itk

#endif
