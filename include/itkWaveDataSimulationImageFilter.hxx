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
  pat::Scene scene{ this->GetGeometry(), m_WaveModel, this->Sampling() };
  scene.grid = pat::GridOf(*this->GetInput());
  scene.transducer = this->GetTransducer();
  scene.refinement = m_TableRefinement;
  scene.medium = this->GetMedium();
  scene.projector = m_Projector;
  scene = pat::Completed(scene, this->GetScan());
  scene.traces = scene.geometry != nullptr ? scene.geometry->GetNumberOfDetectors() : 0;
  return scene;
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataSimulationImageFilter<TInputImage, TOutputImage>::GenerateOutputInformation()
{
  const pat::Scene scene = this->DescribeScene();
  pat::VerifyScene(scene);
  pat::SetGrid(*this->GetOutput(), pat::TraceGrid(this->Sampling(), scene.traces));
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataSimulationImageFilter<TInputImage, TOutputImage>::VerifyPreconditions() const
{
  Superclass::VerifyPreconditions();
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
