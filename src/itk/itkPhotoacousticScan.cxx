#include "itkPhotoacousticScan.h"

#include "itk/Plan.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
using namespace pat;

Scene
pat::Completed(Scene own, const PhotoacousticScan * scan)
{
  if (scan == nullptr)
  {
    return own;
  }
  if (own.geometry == nullptr && scan->GetGeometry()->GetNumberOfDetectors() > 0)
  {
    own.geometry = scan->GetGeometry();
  }
  own.wave = own.wave != WaveModel::Automatic ? own.wave : scan->GetWaveModel();
  own.transducer = own.transducer != nullptr ? own.transducer : scan->GetTransducer();
  own.medium = own.medium != nullptr ? own.medium : scan->GetMedium();
  own.time.start += scan->GetDelay();
  return own;
}

SampleTimes
pat::SamplingOf(const PhotoacousticScan * scan, double rate, std::optional<double> start, std::size_t samples)
{
  if (scan == nullptr)
  {
    return SampledAt(rate, start.value_or(0.0), samples);
  }
  return SampledAt(rate != 0.0 ? rate : scan->GetSamplingRate(),
                   start.value_or(scan->GetStartTime()),
                   samples != 0 ? samples : scan->GetNumberOfSamples());
}

void
PhotoacousticScan::SetGeometry(const DetectorGeometry * geometry)
{
  using Held = DetectorGeometry::ConstPointer;
  SetIfChanged(*this, m_Geometry, geometry != nullptr ? Held(geometry) : Held(DetectorGeometry::New()));
}

void
PhotoacousticScan::SetSoundSpeed(double speed)
{
  if (speed == GetSoundSpeed())
  {
    return;
  }
  const auto copy = DetectorGeometry::New();
  if (m_Geometry->GetNumberOfDetectors() > 0)
  {
    copy->Graft(m_Geometry);
  }
  copy->SetSoundSpeed(speed);
  SetGeometry(copy);
}

void
PhotoacousticScan::SetWavelengths(const std::vector<double> & wavelengths)
{
  SetIfChanged(*this, m_Wavelengths, wavelengths);
}

void
PhotoacousticScan::SetPulseEnergies(const std::vector<double> & energies)
{
  SetIfChanged(*this, m_PulseEnergies, energies);
}

void
PhotoacousticScan::SetSlicePositions(const std::vector<double> & positions)
{
  SetIfChanged(*this, m_SlicePositions, positions);
}

void
PhotoacousticScan::AddRemark(const ScanRemark & remark)
{
  m_Remarks.push_back(remark); // no image depends on it, so the scan does not count as modified
}

bool
PhotoacousticScan::HasRemark(Concern concern) const
{
  return std::any_of(
    m_Remarks.begin(), m_Remarks.end(), [=](const ScanRemark & one) { return one.concern == concern; });
}

std::vector<std::string>
PhotoacousticScan::GetWarnings() const
{
  std::vector<std::string> warnings;
  for (const ScanRemark & remark : m_Remarks)
  {
    if (remark.severity != Severity::Note)
    {
      warnings.push_back(remark.text);
    }
  }
  return warnings;
}

void
PhotoacousticScan::Graft(const DataObject * data)
{
  if (const auto * other = dynamic_cast<const Self *>(data))
  {
    SetGeometry(other->m_Geometry);
    SetWaveModel(other->m_WaveModel);
    SetTransducer(other->m_Transducer);
    SetMedium(other->m_Medium);
    SetSamplingRate(other->m_SamplingRate);
    SetStartTime(other->m_StartTime);
    SetNumberOfSamples(other->m_NumberOfSamples);
    SetDelay(other->m_Delay);
    SetPhase(other->m_Phase);
    SetWavelengths(other->m_Wavelengths);
    SetPulseEnergies(other->m_PulseEnergies);
    SetDividedByPulseEnergy(other->m_DividedByPulseEnergy);
    SetSlicePositions(other->m_SlicePositions);
    m_Remarks = other->m_Remarks;
  }
}

ModifiedTimeType
PhotoacousticScan::GetMTime() const
{
  return std::max({ Superclass::GetMTime(), Stamp(m_Geometry), Stamp(m_Transducer), Stamp(m_Medium) });
}

void
PhotoacousticScan::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Geometry: " << m_Geometry->GetNumberOfDetectors() << " detectors\n"
     << indent << "SoundSpeed: " << GetSoundSpeed() << '\n'
     << indent << "WaveModel: " << m_WaveModel << '\n'
     << indent << "Transducer: " << m_Transducer.GetPointer() << '\n'
     << indent << "Medium: " << m_Medium.GetPointer() << '\n'
     << indent << "SamplingRate: " << m_SamplingRate << '\n'
     << indent << "StartTime: " << m_StartTime << '\n'
     << indent << "NumberOfSamples: " << m_NumberOfSamples << '\n'
     << indent << "Delay: " << m_Delay << '\n'
     << indent << "Phase: " << m_Phase << '\n'
     << indent << "Wavelengths: " << m_Wavelengths.size() << '\n'
     << indent << "PulseEnergies: " << m_PulseEnergies.size() << '\n'
     << indent << "DividedByPulseEnergy: " << m_DividedByPulseEnergy << '\n'
     << indent << "SlicePositions: " << m_SlicePositions.size() << '\n';
  for (const ScanRemark & remark : m_Remarks)
  {
    os << indent << remark.severity << ", " << remark.concern << ": " << remark.text << '\n';
  }
}
} // namespace itk
