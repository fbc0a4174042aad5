#ifndef itkWaveDataSimulationImageFilter_hxx
#define itkWaveDataSimulationImageFilter_hxx

#include "itkWaveDataSimulationImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
pat::Scene
WaveDataSimulationImageFilter<TInputImage, TOutputImage>::DescribeScene() const
{
  const DetectorGeometry * geometry = this->GetGeometry();
  pat::Scene               scene{ geometry,
                    m_WaveModel,
                    pat::SampledAt(m_SamplingRate, m_StartTime, m_NumberOfSamples),
                    geometry->GetNumberOfDetectors(),
                    pat::GridOf(*this->GetInput()),
                    this->GetBasis(),
                    this->GetTransducer() };
  scene.refinement = m_TableRefinement;
  scene.coefficients = m_ImageIsCoefficients;
  return scene;
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataSimulationImageFilter<TInputImage, TOutputImage>::GenerateOutputInformation()
{
  const pat::Scene scene = this->DescribeScene();
  pat::VerifyScene(scene);
  pat::SetGrid(*this->GetOutput(), pat::TraceGrid(scene.time, scene.traces));
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataSimulationImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  const pat::FloatInput image(*this->GetInput());
  pat::FillOutput(*this->GetOutput(), [&](float * traces) {
    pat::ComputeWaves(m_Plan, this->DescribeScene(), image.Data(), traces, this);
  });
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataSimulationImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "ImageIsCoefficients: " << this->GetImageIsCoefficients() << '\n';
  os << indent << "WaveModel: " << this->GetWaveModel() << '\n';
  os << indent << "SamplingRate: " << this->GetSamplingRate() << '\n';
  os << indent << "StartTime: " << this->GetStartTime() << '\n';
  os << indent << "NumberOfSamples: " << this->GetNumberOfSamples() << '\n';
  os << indent << "TableRefinement: " << this->GetTableRefinement() << '\n';
}
} // namespace itk

#endif
