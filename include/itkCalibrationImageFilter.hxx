#ifndef itkCalibrationImageFilter_hxx
#define itkCalibrationImageFilter_hxx

#include "itkCalibrationImageFilter.h"

namespace itk
{
template <typename TInputImage, typename TOutputImage>
pat::CalibrationRequest
CalibrationImageFilter<TInputImage, TOutputImage>::DescribeRequest() const
{
  return { m_FindSoundSpeed, m_FindStartTime,   m_FindRadius,   m_FindShape,         m_FindPhase,
           m_FindBody,       m_FindTissueSpeed, m_FindSpeedMap, m_MinimumSoundSpeed, m_MaximumSoundSpeed };
}

template <typename TInputImage, typename TOutputImage>
pat::Scene
CalibrationImageFilter<TInputImage, TOutputImage>::DescribeScene() const
{
  pat::Scene scene = Superclass::DescribeScene();
  scene.transducer = this->GetTransducer() != nullptr ? this->GetTransducer() : scene.transducer;
  scene.bodyIsSought = m_FindBody || m_FindTissueSpeed || m_FindSpeedMap;
  if (m_FindSoundSpeed && scene.geometry != nullptr)
  {
    m_Fastest->Graft(scene.geometry);
    m_Fastest->SetSoundSpeed(m_MaximumSoundSpeed);
    scene.geometry = m_Fastest;
  }
  return scene;
}

template <typename TInputImage, typename TOutputImage>
void
CalibrationImageFilter<TInputImage, TOutputImage>::VerifyPreconditions() const
{
  Superclass::VerifyPreconditions();
  pat::VerifySpeedRange(m_MinimumSoundSpeed, m_MaximumSoundSpeed);
}

template <typename TInputImage, typename TOutputImage>
void
CalibrationImageFilter<TInputImage, TOutputImage>::GenerateOutputInformation()
{
  Superclass::GenerateOutputInformation();
  pat::VerifyCalibration(this->DescribeScene(), this->DescribeRequest());
}

template <typename TInputImage, typename TOutputImage>
void
CalibrationImageFilter<TInputImage, TOutputImage>::GenerateData()
{
  m_Outcome = {};
  const pat::FloatInput traces(*this->GetInput());
  pat::FillOutput(*this->GetOutput(), [&](float * speeds) {
    m_Outcome = pat::ComputeCalibration(
      this->DescribeScene(), this->GetScan(), this->DescribeRequest(), { traces.Data(), speeds }, { this });
  });
}

template <typename TInputImage, typename TOutputImage>
double
CalibrationImageFilter<TInputImage, TOutputImage>::EstimateRadius()
{
  this->VerifyPreconditions();
  const_cast<TInputImage *>(this->GetInput())->UpdateOutputInformation();
  pat::RequestAll(this->GetInput());
  const_cast<TInputImage *>(this->GetInput())->Update();
  return pat::ComputeMedianPath(Superclass::DescribeScene(), pat::FloatInput(*this->GetInput()).Data());
}

template <typename TInputImage, typename TOutputImage>
void
CalibrationImageFilter<TInputImage, TOutputImage>::CorrectGeometry(DetectorGeometry * geometry) const
{
  if (!m_Outcome.correct || geometry == nullptr)
  {
    pat::ThrowInputError("Correcting a geometry needs one, and a calibration that has been updated.");
  }
  m_Outcome.correct(*geometry);
}

template <typename TInputImage, typename TOutputImage>
void
CalibrationImageFilter<TInputImage, TOutputImage>::CorrectScan(PhotoacousticScan * scan) const
{
  const auto geometry = DetectorGeometry::New();
  geometry->Graft(scan->GetGeometry());
  this->CorrectGeometry(geometry);
  scan->Graft(m_Outcome.scan);
  scan->SetGeometry(geometry);
}

template <typename TInputImage, typename TOutputImage>
double
CalibrationImageFilter<TInputImage, TOutputImage>::GetConfidence() const
{
  return m_Outcome.report.Confidence();
}

template <typename TInputImage, typename TOutputImage>
std::vector<std::string>
CalibrationImageFilter<TInputImage, TOutputImage>::GetWarnings() const
{
  return m_Outcome.report.Warnings();
}

template <typename TInputImage, typename TOutputImage>
void
CalibrationImageFilter<TInputImage, TOutputImage>::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "FindSoundSpeed: " << m_FindSoundSpeed << '\n'
     << indent << "FindStartTime: " << m_FindStartTime << '\n'
     << indent << "FindRadius: " << m_FindRadius << '\n'
     << indent << "FindShape: " << m_FindShape << '\n'
     << indent << "FindPhase: " << m_FindPhase << '\n'
     << indent << "FindBody: " << m_FindBody << '\n'
     << indent << "FindTissueSpeed: " << m_FindTissueSpeed << '\n'
     << indent << "FindSpeedMap: " << m_FindSpeedMap << '\n'
     << indent << "MinimumSoundSpeed: " << m_MinimumSoundSpeed << '\n'
     << indent << "MaximumSoundSpeed: " << m_MaximumSoundSpeed << '\n'
     << indent << "Confidence: " << this->GetConfidence() << '\n';
}
} // namespace itk

#endif
