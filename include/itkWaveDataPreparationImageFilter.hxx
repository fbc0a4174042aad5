#ifndef itkWaveDataPreparationImageFilter_hxx
#define itkWaveDataPreparationImageFilter_hxx

#include "itkWaveDataPreparationImageFilter.h"

namespace itk
{
namespace pat
{
/** Refuses a list or a geometry that does not fit the traces. */
Photoacoustic_EXPORT std::size_t
CountKeptDetectors(const DetectorGeometry * geometry, std::size_t traces, const std::vector<std::size_t> & skipped);

Photoacoustic_EXPORT ChannelReport
ComputePreparation(PlanPointer &               plan,
                   const PreparationSettings & settings,
                   const DetectorGeometry *    geometry,
                   const float *               raw,
                   std::size_t                 traces,
                   const SampleTimes &         time,
                   float *                     prepared,
                   const Host &                host);
} // namespace pat

template <typename TInputImage, typename TOutputImage>
void
WaveDataPreparationImageFilter<TInputImage, TOutputImage>::SetSkippedDetectors(const DetectorListType & detectors)
{
  pat::SetIfChanged(*this, m_SkippedDetectors, detectors);
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataPreparationImageFilter<TInputImage, TOutputImage>::GenerateOutputInformation()
{
  const TInputImage & input = *this->GetInput();
  const std::size_t   kept = pat::CountKeptDetectors(this->GetGeometry(),
                                                   input.GetLargestPossibleRegion().GetSize(1),
                                                   { m_SkippedDetectors.begin(), m_SkippedDetectors.end() });
  pat::SetGrid(*this->GetOutput(), pat::TraceGrid(pat::SampleTimesOf(input), kept));
  if (this->GetGeometry() != nullptr)
  {
    static_cast<DetectorGeometry *>(this->ProcessObject::GetOutput(1))
      ->SetSubset(this->GetGeometry(), m_SkippedDetectors);
  }
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataPreparationImageFilter<TInputImage, TOutputImage>::VerifyPreconditions() const
{
  Superclass::VerifyPreconditions();
  if (std::isnan(m_MuteBefore))
  {
    pat::ThrowInputError("The time before which samples are muted must be a number.");
  }
  if (!std::isfinite(m_Phase))
  {
    pat::ThrowInputError("The phase must be a finite number of degrees.");
  }
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataPreparationImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  pat::PreparationSettings settings{ m_Baseline,
                                     m_WaveModel,
                                     m_LowFrequency,
                                     m_HighFrequency,
                                     m_MuteBefore,
                                     m_Invert,
                                     { m_SkippedDetectors.begin(), m_SkippedDetectors.end() },
                                     m_Phase };
  if (m_WaveModel == PhotoacousticEnums::WaveModel::Automatic && this->GetGeometry() != nullptr &&
      this->GetGeometry()->GetDimension() == 3)
  {
    settings.wave = PhotoacousticEnums::WaveModel::Spherical;
  }
  const TInputImage &   input = *this->GetInput();
  const pat::FloatInput raw(input);
  pat::FillOutput(*this->GetOutput(), [&](float * prepared) {
    m_Report = pat::ComputePreparation(m_Plan,
                                       settings,
                                       this->GetGeometry(),
                                       raw.Data(),
                                       input.GetLargestPossibleRegion().GetSize(1),
                                       pat::SampleTimesOf(input),
                                       prepared,
                                       { this });
  });
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataPreparationImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Baseline: " << this->GetBaseline() << '\n';
  os << indent << "WaveModel: " << this->GetWaveModel() << '\n';
  os << indent << "LowFrequency: " << this->GetLowFrequency() << '\n';
  os << indent << "HighFrequency: " << this->GetHighFrequency() << '\n';
  os << indent << "MuteBefore: " << this->GetMuteBefore() << '\n';
  os << indent << "Invert: " << this->GetInvert() << '\n';
  os << indent << "Phase: " << this->GetPhase() << '\n';
  os << indent << "SkippedDetectors: " << m_SkippedDetectors.size() << '\n';
}
} // namespace itk

#endif
