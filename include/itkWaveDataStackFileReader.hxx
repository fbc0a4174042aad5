#ifndef itkWaveDataStackFileReader_hxx
#define itkWaveDataStackFileReader_hxx

#include "itkWaveDataStackFileReader.h"

namespace itk
{
template <typename TOutputImage>
void
WaveDataStackFileReader<TOutputImage>::GenerateOutputInformation()
{
  // After this reader's own Modified() the file may have changed. A new choice of frames opens it again too.
  if (m_OpenedAt != 0 && Superclass::GetMTime() > m_OpenedAt)
  {
    m_FrameReader->Modified();
  }
  m_OpenedAt = Superclass::GetMTime();
  const WaveDataInformation & file = m_FrameReader->ReadInformation();
  m_FrameReader->UpdateOutputInformation();

  const SizeValueType frames = m_Frames.empty() ? file.numberOfFrames : m_Frames.size();
  m_NumberOfWavelengths = m_Wavelengths.empty() ? file.numberOfWavelengths : m_Wavelengths.size();

  auto size = TOutputImage::SizeType::Filled(1);
  size[2] = m_NumberOfWavelengths;
  size[ImageDimension - 1] *= frames;
  TOutputImage & output = *this->GetOutput();
  output.SetLargestPossibleRegion(typename TOutputImage::RegionType(size));
  pat::CopyLeadingAxes(*m_FrameReader->GetOutput(), output);
  pat::LabelsOfStack(*m_FrameReader, { m_Frames, m_Wavelengths }).StoreIn(output.GetMetaDataDictionary());
}

template <typename TOutputImage>
void
WaveDataStackFileReader<TOutputImage>::GenerateData()
{
  TOutputImage &    output = *this->GetOutput();
  const auto        region = output.GetRequestedRegion();
  const std::size_t sinogram = region.GetSize(0) * region.GetSize(1);
  pat::FillOutput(output, [&](float * traces) {
    for (std::size_t n = 0; n < pat::CountSlices(region, 2); ++n)
    {
      const std::size_t place = pat::SliceNumber(output.GetLargestPossibleRegion(), pat::Slice(region, 2, n), 2);
      const std::size_t frame = place / m_NumberOfWavelengths;
      const std::size_t wavelength = place % m_NumberOfWavelengths;
      m_FrameReader->ReadSinogram(m_Frames.empty() ? frame : m_Frames[frame],
                                  m_Wavelengths.empty() ? wavelength : m_Wavelengths[wavelength],
                                  traces + n * sinogram);
      pat::ReportProgress({ this }, static_cast<double>(n + 1) / static_cast<double>(pat::CountSlices(region, 2)));
    }
  });
}

template <typename TOutputImage>
void
WaveDataStackFileReader<TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Frames: " << m_Frames.size() << " chosen\n";
  os << indent << "Wavelengths: " << m_Wavelengths.size() << " chosen\n";
  os << indent << "FrameReader:\n";
  m_FrameReader->Print(os, indent.GetNextIndent());
}
} // namespace itk

#endif
