#ifndef itkWaveDataSimulationImageFilter_hxx
#define itkWaveDataSimulationImageFilter_hxx

#include "itkWaveDataSimulationImageFilter.h"

namespace itk
{
namespace pat
{
Photoacoustic_EXPORT PhotoacousticEnums::Projector
                     ComputeWaves(PlanPointer &               plan,
                                  const Scene &               scene,
                                  const ShiftInvariantBasis * basis,
                                  bool                        coefficients,
                                  const float *               image,
                                  float *                     traces,
                                  const Host &                host);
} // namespace pat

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
                    this->GetTransducer(),
                    m_TableRefinement,
                    this->GetMedium() };
  scene.projector = m_Projector;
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
WaveDataSimulationImageFilter<TInputImage, TOutputImage>::VerifyPreconditions() const
{
  Superclass::VerifyPreconditions();
  pat::SampledAt(m_SamplingRate, m_StartTime, m_NumberOfSamples);
  pat::VerifyRefinement(m_TableRefinement);
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataSimulationImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  const pat::FloatInput image(*this->GetInput());
  pat::FillOutput(*this->GetOutput(), [&](float * traces) {
    m_UsedProjector = pat::ComputeWaves(
      m_Plan, this->DescribeScene(), this->GetBasis(), m_ImageIsCoefficients, image.Data(), traces, { this });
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
  os << indent << "Projector: " << this->GetProjector() << '\n';
  os << indent << "TableRefinement: " << this->GetTableRefinement() << '\n';
}
} // namespace itk

#endif
