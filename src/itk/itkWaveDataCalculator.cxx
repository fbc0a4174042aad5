#include "itkWaveDataCalculator.h"

#include "core/Refuse.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
pat::Scene
WaveDataCalculator::DescribeScene() const
{
  if (!m_Geometry || !m_WaveData)
  {
    pat::Refuse(this->GetNameOfClass(), " needs both a geometry and wave data.");
  }
  pat::Scene scene{ m_Geometry, PhotoacousticEnums::WaveModel::Automatic, pat::SampleTimesOf(*m_WaveData) };
  scene.medium = m_Medium;
  scene.bodyIsSought = true; // the grid and the advice may come before a calibration
  return scene;
}

void
WaveDataCalculator::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Geometry: " << m_Geometry.GetPointer() << '\n';
  os << indent << "Medium: " << m_Medium.GetPointer() << '\n';
  os << indent << "WaveData: " << m_WaveData.GetPointer() << '\n';
}
} // namespace itk
