#ifndef itkSpectralUnmixingImageFilter_hxx
#define itkSpectralUnmixingImageFilter_hxx

#include "itkImageRegionConstIterator.h"
#include "itkSpectralUnmixingImageFilter.h"

namespace itk
{
namespace pat
{
struct UnmixingRequest
{
  const ChromophoreSpectra * spectra;
  std::vector<double>        wavelengths;
  StackLabels                labels;
  std::vector<std::string>   maps;
  bool                       nonnegative;
  std::vector<std::size_t>   size;
  unsigned int               axis;
};

Photoacoustic_EXPORT UnmixingPlan
PlanUnmixing(const UnmixingRequest & request);

/** From [frame][wavelength][pixel] to [frame][map][pixel]. */
Photoacoustic_EXPORT void
ComputeUnmixing(const UnmixingPlan & plan,
                const float *        images,
                std::size_t          frames,
                std::size_t          pixels,
                float *              maps,
                const Host &         host);
} // namespace pat

template <typename TInputImage, typename TOutputImage>
auto
SpectralUnmixingImageFilter<TInputImage, TOutputImage>::WholeFrames(RegionType  region,
                                                                    std::size_t from,
                                                                    std::size_t to) const -> RegionType
{
  const IndexValueType start = this->GetInput()->GetLargestPossibleRegion().GetIndex(m_Plan.axis);
  const auto           first = static_cast<std::size_t>(region.GetIndex(m_Plan.axis) - start);
  const std::size_t    endFrame = (first + region.GetSize(m_Plan.axis) + from - 1) / from;
  region.SetIndex(m_Plan.axis, start + static_cast<IndexValueType>(first / from * to));
  region.SetSize(m_Plan.axis, (endFrame - first / from) * to);
  return region;
}

template <typename TInputImage, typename TOutputImage>
void
SpectralUnmixingImageFilter<TInputImage, TOutputImage>::GenerateOutputInformation()
{
  Superclass::GenerateOutputInformation();
  const TInputImage & input = *this->GetInput();
  const RegionType    region = input.GetLargestPossibleRegion();
  const auto          size = region.GetSize();
  m_Plan = pat::PlanUnmixing({ this->GetSpectra(),
                               m_Wavelengths,
                               StackLabels::Of(input.GetMetaDataDictionary()),
                               m_Maps,
                               m_Nonnegative,
                               { size.begin(), size.end() },
                               m_WavelengthAxis });
  this->GetOutput()->SetLargestPossibleRegion(this->WholeFrames(region, m_Plan.wavelengths, m_Plan.maps.size()));
  m_Plan.labels.StoreIn(this->GetOutput()->GetMetaDataDictionary());
}

template <typename TInputImage, typename TOutputImage>
void
SpectralUnmixingImageFilter<TInputImage, TOutputImage>::EnlargeOutputRequestedRegion(DataObject *)
{
  TOutputImage & output = *this->GetOutput();
  output.SetRequestedRegion(this->WholeFrames(output.GetRequestedRegion(), m_Plan.maps.size(), m_Plan.maps.size()));
}

template <typename TInputImage, typename TOutputImage>
void
SpectralUnmixingImageFilter<TInputImage, TOutputImage>::GenerateInputRequestedRegion()
{
  const_cast<TInputImage *>(this->GetInput())
    ->SetRequestedRegion(
      this->WholeFrames(this->GetOutput()->GetRequestedRegion(), m_Plan.maps.size(), m_Plan.wavelengths));
}

template <typename TInputImage, typename TOutputImage>
void
SpectralUnmixingImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  const RegionType region =
    this->WholeFrames(this->GetOutput()->GetRequestedRegion(), m_Plan.maps.size(), m_Plan.wavelengths);
  std::size_t pixels = 1;
  for (unsigned int axis = 0; axis < m_Plan.axis; ++axis)
  {
    pixels *= region.GetSize(axis);
  }
  pat::FillOutput(*this->GetOutput(), [&](float * maps) {
    // The input may hold more than was asked for, and other numbers than floats.
    std::vector<float> images;
    images.reserve(region.GetNumberOfPixels());
    for (ImageRegionConstIterator<TInputImage> pixel(this->GetInput(), region); !pixel.IsAtEnd(); ++pixel)
    {
      images.push_back(pat::ToFloat(pixel.Get()));
    }
    pat::ComputeUnmixing(m_Plan, images.data(), images.size() / (pixels * m_Plan.wavelengths), pixels, maps, { this });
  });
}

template <typename TInputImage, typename TOutputImage>
void
SpectralUnmixingImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Wavelengths: " << m_Wavelengths.size() << " given\n";
  os << indent << "WavelengthAxis: " << m_WavelengthAxis << '\n';
  os << indent << "Maps: " << m_Maps.size() << " chosen\n";
  os << indent << "Nonnegative: " << m_Nonnegative << '\n';
  os << indent << "ConditionNumber: " << m_Plan.condition << '\n';
}
} // namespace itk

#endif
