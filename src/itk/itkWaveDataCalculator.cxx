#include "itkWaveDataCalculator.h"

#include "core/Refuse.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
pat::Scene
WaveDataCalculator::DescribeScene() const
{
  if (pat::GeometryOf(*this) == nullptr || (!m_WaveData && !m_Scan))
  {
    pat::Refuse(this->GetNameOfClass(), " needs both a geometry and wave data, or a scan with detectors.");
  }
  pat::Scene scene{ m_Geometry };
  scene.time = m_WaveData ? pat::SampleTimesOf(*m_WaveData) : pat::SamplingOf(m_Scan, 0.0, {}, 0);
  scene.medium = m_Medium;
  scene.bodyIsSought = true; // the grid and the advice may come before a calibration
  return pat::Completed(scene, m_Scan);
}

void
WaveDataCalculator::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Scan: " << m_Scan.GetPointer() << '\n';
  os << indent << "Geometry: " << m_Geometry.GetPointer() << '\n';
  os << indent << "Medium: " << m_Medium.GetPointer() << '\n';
  os << indent << "WaveData: " << m_WaveData.GetPointer() << '\n';
}
} // namespace itk
