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
  const pat::Scene    scene = this->DescribeScene();
  const std::size_t   kept = pat::CountKeptDetectors(scene.geometry,
                                                   input.GetLargestPossibleRegion().GetSize(1),
                                                   { m_SkippedDetectors.begin(), m_SkippedDetectors.end() });
  pat::SetGrid(*this->GetOutput(), pat::TraceGrid(pat::SampleTimesOf(input), kept));

  auto * geometry = static_cast<DetectorGeometry *>(this->ProcessObject::GetOutput(1));
  if (scene.geometry != nullptr)
  {
    geometry->SetSubset(scene.geometry, m_SkippedDetectors);
  }
  // It is made aside and grafted, so that the output counts as modified only if it differs.
  const auto scan = PhotoacousticScan::New();
  scan->Graft(this->GetScan());
  scan->SetGeometry(geometry);
  scan->SetWaveModel(scene.wave);
  scan->SetPhase(this->GetPhase());
  this->ProcessObject::GetOutput(2)->Graft(scan);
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
  if (!std::isfinite(this->GetPhase()))
  {
    pat::ThrowInputError("The phase must be a finite number of degrees.");
  }
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataPreparationImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  const pat::Scene         scene = this->DescribeScene();
  pat::PreparationSettings settings{ m_Baseline,
                                     scene.wave,
                                     m_LowFrequency,
                                     m_HighFrequency,
                                     m_MuteBefore,
                                     m_Invert,
                                     { m_SkippedDetectors.begin(), m_SkippedDetectors.end() },
                                     this->GetPhase() };
  if (scene.wave == PhotoacousticEnums::WaveModel::Automatic && scene.geometry != nullptr &&
      scene.geometry->GetDimension() == 3)
  {
    settings.wave = PhotoacousticEnums::WaveModel::Spherical;
  }
  const TInputImage &   input = *this->GetInput();
  const pat::FloatInput raw(input);
  pat::FillOutput(*this->GetOutput(), [&](float * prepared) {
    m_Report = pat::ComputePreparation(m_Plan,
                                       settings,
                                       scene.geometry,
                                       raw.Data(),
                                       input.GetLargestPossibleRegion().GetSize(1),
                                       scene.time,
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
