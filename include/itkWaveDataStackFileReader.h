#ifndef itkWaveDataStackFileReader_h
#define itkWaveDataStackFileReader_h

#include "itkPhotoacousticImageAccess.h"
#include "itkPhotoacousticStackAccess.h"
#include "itkWaveDataFileReader.h"

namespace itk
{
/** \class WaveDataStackFileReader
 * \brief Reads the sinograms of a file as one image, and only those that are asked for: the output can be streamed.
 *
 * Time runs along axis 0 and the detectors along axis 1. A 4D output has the wavelengths along axis 2 and the frames
 * along axis 3. A 3D output has all sinograms in a row along axis 2, with the wavelength changing fastest.
 * The output carries its StackLabels.
 * \ingroup Photoacoustic
 */
template <typename TOutputImage = Image<float, 3>>
class ITK_TEMPLATE_EXPORT WaveDataStackFileReader : public ImageSource<TOutputImage>
{
public:
  itkPhotoacousticClassMacro(WaveDataStackFileReader, ImageSource<TOutputImage>);
  itkNewMacro(Self);
  static constexpr unsigned int ImageDimension = TOutputImage::ImageDimension;
  static_assert(ImageDimension == 3 || ImageDimension == 4, "A stack of sinograms has three or four axes.");

  using IndexListType = std::vector<SizeValueType>;

  /** The reader that opens the file. Tell it what the file does not say. */
  WaveDataFileReader *
  GetFrameReader() const
  {
    return m_FrameReader;
  }

  void
  SetFileName(const std::string & fileName)
  {
    m_FrameReader->SetFileName(fileName);
  }

  /** Which to read, and in which order, counted from 0. By default, or if a list is empty: all. */
  void
  SetFrames(const IndexListType & frames)
  {
    pat::SetIfChanged(*this, m_Frames, frames);
  }
  void
  SetWavelengths(const IndexListType & wavelengths)
  {
    pat::SetIfChanged(*this, m_Wavelengths, wavelengths);
  }
  const IndexListType &
  GetFrames() const
  {
    return m_Frames;
  }
  const IndexListType &
  GetWavelengths() const
  {
    return m_Wavelengths;
  }

  /** See WaveDataFileReader. The scan describes the sinograms that are chosen. */
  PhotoacousticScan::Pointer
  ReadScan(ScanAssembler * assembler = nullptr)
  {
    PhotoacousticScan::Pointer scan = m_FrameReader->ReadScan(assembler);
    this->DescribeStack(scan);
    return scan;
  }

  /** Gives a scan the wavelengths, pulse energies and slice positions of the sinograms that are chosen now. */
  void
  DescribeStack(PhotoacousticScan * scan)
  {
    pat::DescribeStack(*m_FrameReader, { m_Frames, m_Wavelengths }, *scan);
  }

#ifndef ITK_WRAPPING_PARSER
  /** Those of the output. Unlike that, they need no sampling rate. */
  StackLabels
  ReadLabels()
  {
    return pat::LabelsOfStack(*m_FrameReader, { m_Frames, m_Wavelengths });
  }
#endif

  ModifiedTimeType
  GetMTime() const override
  {
    return std::max(Superclass::GetMTime(), m_FrameReader->GetMTime());
  }

protected:
  WaveDataStackFileReader() = default;
  ~WaveDataStackFileReader() override = default;

  void
  GenerateOutputInformation() override;

  void
  EnlargeOutputRequestedRegion(DataObject *) override
  {
    pat::RequestWholeSlices(*this->GetOutput(), 2);
  }

  void
  GenerateData() override;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  WaveDataFileReader::Pointer m_FrameReader{ WaveDataFileReader::New() };
  IndexListType               m_Frames;
  IndexListType               m_Wavelengths;
  SizeValueType               m_NumberOfWavelengths{ 1 }; /**< In the output. */
  ModifiedTimeType            m_OpenedAt{ 0 };
};
} // namespace itk

#ifndef ITK_MANUAL_INSTANTIATION
#  include "itkWaveDataStackFileReader.hxx"
#endif

#endif
