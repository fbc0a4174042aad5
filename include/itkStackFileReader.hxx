#ifndef itkStackFileReader_hxx
#define itkStackFileReader_hxx

#include "itkStackFileReader.h"

namespace itk
{
template <typename TOutputImage>
const StackInformation &
StackFileReader<TOutputImage>::ReadInformation()
{
  if (!m_Stack)
  {
    m_Stack = pat::OpenStack(m_Request);
  }
  return m_Stack->information;
}

template <typename TOutputImage>
void
StackFileReader<TOutputImage>::GenerateOutputInformation()
{
  const StackInformation & stack = this->ReadInformation();
  TOutputImage &           output = *this->GetOutput();
  m_SpaceDimension = stack.labels.dimension;
  if (m_SpaceDimension == ImageDimension)
  {
    pat::ThrowInputError(stack.name + " holds volumes. A stack of those is an image with four axes.");
  }
  auto size = TOutputImage::SizeType::Filled(1);
  size[m_SpaceDimension] = m_Wavelengths.empty() ? stack.imagesPerFrame : m_Wavelengths.size();
  size[ImageDimension - 1] *= m_Frames.empty() ? stack.numberOfFrames : m_Frames.size();
  output.CopyInformation(TOutputImage::New()); // an earlier file may have had more axes of space
  output.SetLargestPossibleRegion(typename TOutputImage::RegionType(size));
  if (m_SpaceDimension == 2)
  {
    pat::CopyLeadingAxes(*pat::ImageOn<2>(m_Stack->grid), output);
  }
  else
  {
    pat::CopyLeadingAxes(*pat::ImageOn<3>(m_Stack->grid), output);
  }
  pat::LabelsOfChoice(stack, m_Frames, m_Wavelengths).StoreIn(output.GetMetaDataDictionary());
}

template <typename TOutputImage>
void
StackFileReader<TOutputImage>::GenerateData()
{
  TOutputImage &    output = *this->GetOutput();
  const auto        region = output.GetRequestedRegion();
  const std::size_t count = pat::CountSlices(region, m_SpaceDimension);
  const std::size_t stored = this->ReadInformation().imagesPerFrame;
  const std::size_t perFrame = m_Wavelengths.empty() ? stored : m_Wavelengths.size();
  pat::FillOutput(output, [&](float * pixels) {
    for (std::size_t n = 0; n < count; ++n)
    {
      const auto        slice = pat::Slice(region, m_SpaceDimension, n);
      const std::size_t place = pat::SliceNumber(output.GetLargestPossibleRegion(), slice, m_SpaceDimension);
      const std::size_t frame = place / perFrame;
      const std::size_t image = place % perFrame;
      m_Stack->Read(m_Frames.empty() ? frame : m_Frames[frame],
                    m_Wavelengths.empty() ? image : m_Wavelengths[image],
                    pixels + n * slice.GetNumberOfPixels());
      pat::ReportProgress({ this }, static_cast<double>(n + 1) / static_cast<double>(count));
    }
  });
}

template <typename TOutputImage>
void
StackFileReader<TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Inputs: " << m_Request.inputs.size() << '\n'
     << indent << "Dataset: " << m_Request.dataset << '\n'
     << indent << "Nanometres: " << m_Request.nanometres.size() << " given\n"
     << indent << "SpaceDimension: " << m_Request.dimension << '\n'
     << indent << "Frames: " << m_Frames.size() << " chosen\n"
     << indent << "Wavelengths: " << m_Wavelengths.size() << " chosen\n";
}
} // namespace itk

#endif
