#ifndef itkWaveDataToImageFilter_hxx
#define itkWaveDataToImageFilter_hxx

#include "itkWaveDataToImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
pat::Scene
WaveDataToImageFilter<TInputImage, TOutputImage>::DescribeScene() const
{
  const TInputImage & traces = *this->GetInput();
  pat::Scene          scene{ this->GetGeometry(),
                    m_WaveModel,
                    pat::SampleTimesOf(traces),
                    traces.GetLargestPossibleRegion().GetSize(1),
                    pat::GridOf(*this->GetOutput()) };
  scene.refinement = m_TableRefinement;
  scene.medium = this->GetMedium();
  scene.projector = m_Projector;
  return pat::Completed(scene, this->GetScan());
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataToImageFilter<TInputImage, TOutputImage>::GenerateOutputInformation()
{
  Superclass::GenerateOutputInformation();
  pat::VerifyScene(this->DescribeScene());
}

template <typename TInputImage, typename TOutputImage>
void
WaveDataToImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "WaveModel: " << this->GetWaveModel() << '\n';
  os << indent << "Projector: " << this->GetProjector() << '\n';
  os << indent << "TableRefinement: " << this->GetTableRefinement() << '\n';
}
} // namespace itk

#endif
