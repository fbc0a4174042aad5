#include "itkScanAssembler.h"

#include "core/Enums.h"
#include "core/Refuse.h"
#include "itk/Convert.h"
#include "surface/Surface.h"

namespace itk
{
using namespace pat;

void
ScanAssembler::SetPositions(const std::vector<PointType> & positions)
{
  SetIfChanged(*this, m_Positions, positions);
}

void
ScanAssembler::SetPlacement(PlacementType placement)
{
  m_Placement = std::move(placement);
  this->Modified();
}

SizeValueType
ScanAssembler::GetNumberOfDetectors() const
{
  return m_Geometry ? m_Geometry->GetNumberOfDetectors() : m_Positions.size();
}

void
ScanAssembler::SetFieldOfView(const std::vector<double> & bounds)
{
  if (!bounds.empty() && bounds.size() != 4 && bounds.size() != 6)
  {
    Refuse("A field of view has 4 or 6 bounds, not ", bounds.size(), ".");
  }
  SetIfChanged(*this, m_FieldOfView, bounds);
}

void
ScanAssembler::SetFacing(Facing facing)
{
  SetIfChanged(*this, m_Facing, std::optional(facing));
}

void
ScanAssembler::SetCenter(const std::vector<double> & center)
{
  if (!center.empty() && center.size() != 2 && center.size() != 3)
  {
    Refuse("A center has 2 or 3 coordinates, not ", center.size(), ".");
  }
  SetIfChanged(*this, m_Center, center);
}

double
ScanAssembler::ChooseSoundSpeed(const WaveDataInformation & file, bool usesMap, PhotoacousticScan & scan) const
{
  if (m_SoundSpeed != 0.0)
  {
    return m_SoundSpeed;
  }
  const double ofGeometry = m_Geometry ? m_Geometry->GetSoundSpeed() : 0.0;
  if (file.soundSpeed == 0.0)
  {
    return ofGeometry;
  }
  constexpr double Rounding = 0.01; // m/s
  if (ofGeometry != 0.0 && std::abs(ofGeometry - file.soundSpeed) > Rounding)
  {
    const std::string text = Text("The scan's own sound speed, ", file.soundSpeed, " m/s, is used.");
    scan.AddRemark({ Concern::TwoSoundSpeeds, Severity::Warning, text, 0.0, { file.soundSpeed, ofGeometry } });
  }
  return usesMap ? file.waterSpeed : file.soundSpeed;
}

unsigned int
ScanAssembler::ChooseDimension(const DetectorGeometry & placed, PhotoacousticScan & scan) const
{
  const WaveModel wave = scan.GetWaveModel();
  const bool      isPlaced = placed.GetNumberOfDetectors() > 0;
  const bool      volume = wave == WaveModel::Spherical || m_Dimension == 3;
  if (wave == WaveModel::Cylindrical || wave == WaveModel::Sheet)
  {
    if (volume || !m_Layout->IsPlanar())
    {
      const char * cause = volume ? "the image is a volume." : "the detectors do not lie in one plane.";
      throw PhotoacousticInputError(
        ScanRemark{ Concern::UnfitWaveModel,
                    Severity::Error,
                    Text("The wave model ", wave, " is for a 2D image and detectors in its plane, but ", cause) });
    }
    if (!isPlaced && m_Layout->GetNaturalDimension() == 3)
    {
      scan.AddRemark(
        { Concern::UnfitWaveModel,
          Severity::Warning,
          "The detectors fill their plane as a raster does, but the wave model makes the image that plane." });
    }
    return 2;
  }
  if (volume || isPlaced)
  {
    return volume ? 3 : placed.GetDimension();
  }
  return m_Dimension == 2 && m_Layout->IsPlanar() ? 2 : m_Layout->GetNaturalDimension();
}

void
ScanAssembler::Face(DetectorGeometry & geometry) const
{
  if (m_Facing)
  {
    geometry.SetFacing(*m_Facing);
  }
  else if (!m_Center.empty())
  {
    const bool      ofScanner = m_Center.size() == 3;
    const PointType center = ToPoint({ m_Center[0], m_Center[1], ofScanner ? m_Center[2] : 0.0 });
    geometry.FaceTowards(ofScanner && geometry.GetDimension() == 2 ? m_Layout->Project(center) : center);
  }
  else if (geometry.HasFieldOfView())
  {
    std::vector<double> view = geometry.GetFieldOfView();
    view.resize(6);
    geometry.FaceTowards(ToPoint(0.5 * Vec3(view[0] + view[1], view[2] + view[3], view[4] + view[5])));
  }
}

PhotoacousticScan::Pointer
ScanAssembler::Assemble(const WaveDataInformation & file)
{
  auto scan = PhotoacousticScan::New();
  scan->SetSamplingRate(file.samplingRate);
  scan->SetStartTime(file.startTime);
  scan->SetNumberOfSamples(file.numberOfSamples);
  scan->SetWaveModel(m_WaveModel != WaveModel::Automatic ? m_WaveModel : file.waveModel);

  auto geometry = DetectorGeometry::New();
  geometry->Graft(m_Geometry);
  if (m_Placement)
  {
    m_Placement(*geometry, file);
  }
  const bool   isPlaced = geometry->GetNumberOfDetectors() > 0;
  const Points given = isPlaced ? ToPoints(geometry->GetInternalSurface().positions) : m_Positions;

  // A file's map and field of view are in the coordinates of its own detectors.
  const bool   usesMap = given.empty() && file.speedMap && m_UseSpeedMap && m_SoundSpeed == 0.0;
  const double speed = ChooseSoundSpeed(file, usesMap, *scan);
  for (const ScanRemark & remark : file.remarks)
  {
    if (remark.concern != Concern::AveragedSpeedMap || (!usesMap && speed == file.soundSpeed))
    {
      scan->AddRemark(remark);
    }
  }
  m_Layout = DetectorLayout::New();
  if (given.empty() && file.positions.empty())
  {
    scan->SetSoundSpeed(speed);
    return scan;
  }
  m_Layout->SetPositions(given.empty() ? file.positions : given);
  if (m_FieldOfView.size() == 6)
  {
    m_Layout->SetFieldOfView(m_FieldOfView);
  }
  else if (given.empty())
  {
    m_Layout->SetFieldOfView(file.fieldOfView);
    if (const std::string warning = m_Layout->RepairFieldOfView(); !warning.empty() && m_FieldOfView.empty())
    {
      scan->AddRemark({ Concern::UnfitFieldOfView, Severity::Warning, warning });
    }
  }

  const unsigned dimension = ChooseDimension(*geometry, *scan);
  if (!isPlaced || geometry->GetDimension() != dimension)
  {
    const DetectorGeometry::Pointer laidOut = m_Layout->MakeGeometry(dimension);
    if (isPlaced)
    {
      laidOut->SetFacing(geometry->GetFacing());
    }
    geometry = laidOut;
  }
  geometry->SetSoundSpeed(speed);
  const std::vector<double> ofLayout = dimension == 2 ? m_Layout->ProjectFieldOfView() : m_Layout->GetFieldOfView();
  if (!m_FieldOfView.empty() || !ofLayout.empty()) // else a given geometry keeps its own
  {
    geometry->SetFieldOfView(m_FieldOfView.size() == 4 ? m_FieldOfView : ofLayout);
  }
  Face(*geometry);
  scan->SetGeometry(geometry);
  if (usesMap)
  {
    scan->SetMedium(m_Layout->MakeMedium(file.speedMap, dimension));
  }
  if (scan->GetWaveModel() == WaveModel::Automatic)
  {
    scan->SetWaveModel(dimension == 2 ? WaveModel::Cylindrical : WaveModel::Spherical);
    if (dimension == 2)
    {
      scan->AddRemark({ Concern::UnstatedWaveModel, Severity::Note, "the file does not say how its waves spread" });
    }
  }
  return scan;
}

void
ScanAssembler::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Detectors: " << (m_Placement ? "placed by a function" : Text(GetNumberOfDetectors(), " given"))
     << '\n'
     << indent << "SoundSpeed: " << m_SoundSpeed << '\n'
     << indent << "WaveModel: " << m_WaveModel << '\n'
     << indent << "Dimension: " << m_Dimension << '\n'
     << indent << "FieldOfView: " << m_FieldOfView.size() << " bounds\n"
     << indent << "Facing: " << (m_Facing ? Text(*m_Facing) : "open") << '\n'
     << indent << "Center: " << m_Center.size() << " coordinates\n"
     << indent << "UseSpeedMap: " << m_UseSpeedMap << '\n'
     << indent << "UseImpulseResponse: " << m_UseImpulseResponse << '\n';
}
} // namespace itk
