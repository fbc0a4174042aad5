#include "command/ScanSetup.h"

#include "command/MediumOptions.h"
#include "command/Remarks.h"
#include "itk/Convert.h"

#include <filesystem>

namespace itk::pat
{
namespace
{
Points
PositionsOf(const DetectorGeometry & geometry)
{
  Points positions;
  for (SizeValueType i = 0; i < geometry.GetNumberOfDetectors(); ++i)
  {
    positions.push_back(geometry.GetPosition(i));
  }
  return positions;
}
} // namespace

ScanSetup::ScanSetup(CommandContext & context)
  : m_Context(context)
  , m_Options(context.options)
{
  if (const auto given = m_Options.Given({ Flag::Ring, Flag::Line, Flag::Sphere, Flag::Hemisphere, Flag::Detectors });
      given.size() > 1)
  {
    Refuse(Join(given, " and "), " each place the detectors. Give only one.");
  }
  if (const auto given = m_Options.Given({ Flag::StartAngle, Flag::AngleStep });
      !given.empty() && !m_Options.Has(Flag::Ring))
  {
    Refuse(given[0], " describes a ring, so it needs --ring.");
  }
  if (const auto given = m_Options.Given({ Flag::DetectorUnit, Flag::DetectorDataset });
      !given.empty() && !m_Options.Has(Flag::Detectors))
  {
    Refuse(given[0], " describes a file of detectors, so it needs --detectors.");
  }
  if (m_Options.Array(Flag::Detectors) != nullptr)
  {
    m_Given.positions =
      ToPoints(DetectorsFromArray(*context.OpenOption(Flag::Detectors), m_Options.String(Flag::DetectorUnit)));
  }
  else if (m_Options.Has(Flag::Detectors))
  {
    m_Given = ReadDetectorFile(context.Reads(m_Options.String(Flag::Detectors)),
                               m_Options.String(Flag::DetectorDataset),
                               m_Options.String(Flag::DetectorUnit));
    m_Layout->SetPositions(m_Given.positions); // it refuses unusable ones
    if (m_Given.warning)
    {
      context.Warn(*m_Given.warning);
    }
    if (m_Given.fixedUnit)
    {
      context.WarnIdle({ Flag::DetectorUnit }, "on IPASC and geometry files, whose units are fixed");
    }
  }
  if (const auto count = m_Options.Integer(Flag::DetectorCount, 1);
      count && m_Options.Has(Flag::Detectors) && *count != m_Given.positions.size())
  {
    m_Options.Reject(Flag::DetectorCount, Text("--detectors lists ", m_Given.positions.size()));
  }
}

std::size_t
ScanSetup::KnownDetectorCount() const
{
  return m_Options.Integer(Flag::DetectorCount, 1).value_or(m_Given.positions.size());
}

void
ScanSetup::PlaceRing(DetectorGeometry & ring, double radius, std::size_t count) const
{
  const double step = m_Options.Number(Flag::AngleStep, Quantity::Angle).value_or(360.0 / static_cast<double>(count));
  if (step == 0.0 && count > 1)
  {
    m_Options.Reject(Flag::AngleStep, "must not be 0");
  }
  ring.SetArc(radius, count, m_Options.Number(Flag::StartAngle, Quantity::Angle).value_or(0.0), step);
}

DetectorGeometry::Pointer
ScanSetup::RingOf(double radius, const DetectorGeometry * like) const
{
  auto ring = DetectorGeometry::New();
  ring->Graft(like);
  PlaceRing(*ring, radius, like->GetNumberOfDetectors());
  if (like->GetDimension() != ring->GetDimension())
  {
    ring->SetPositions(PositionsOf(*ring), like->GetDimension());
  }
  return ring;
}

void
ScanSetup::TakeMap(const WaveDataInformation & file)
{
  const bool images = m_Context.command == Command::Reconstruct || m_Context.command == Command::Focus;
  if (!file.speedMap || !images || m_Options.Has(Flag::SoundSpeed))
  {
    return;
  }
  geometry->SetSoundSpeed(file.waterSpeed);
  const CalibrationRequest sought = SoughtBy(m_Context);
  if (!sought.soundSpeed && !sought.body && !sought.tissueSpeed && !sought.speedMap &&
      m_Options.Given({ Flag::TissueSpeed, Flag::SpeedMap }).empty())
  {
    m_MapOfFile = file.speedMap;
  }
}

AcousticMedium::Pointer
ScanSetup::MediumOfFile() const
{
  return m_MapOfFile ? m_Layout->MakeMedium(m_MapOfFile, geometry->GetDimension()) : nullptr;
}

void
ScanSetup::Generate(const WaveDataInformation & file)
{
  const std::size_t count = file.numberOfDetectors;
  m_RadiusIsAssumed = m_Options.IsAuto(Flag::Ring) &&
                      (file.positions.empty() || !m_Options.Given({ Flag::StartAngle, Flag::AngleStep }).empty());
  if (m_RadiusIsAssumed)
  {
    // Until the traces have been read: the path of the recording's middle, in water.
    constexpr double WaterSpeed = 1.5; // mm/us
    const double     middle = samplingRate > 0.0 ? Times().At(0.5 * static_cast<double>(samples)) : 0.0;
    PlaceRing(*geometry, middle > 0.0 ? WaterSpeed * middle : 1.0, count);
  }
  else if (const auto radius = m_Options.Positive(Flag::Ring, Quantity::Length))
  {
    PlaceRing(*geometry, *radius, count);
  }
  else if (const auto pitch = m_Options.Positive(Flag::Line, Quantity::Length))
  {
    geometry->SetLine(*pitch, count);
  }
  else if (m_Options.Has(Flag::Sphere))
  {
    geometry->SetSphere(*m_Options.Positive(Flag::Sphere, Quantity::Length), count);
  }
  else if (m_Options.Has(Flag::Hemisphere))
  {
    geometry->SetHemisphere(*m_Options.Positive(Flag::Hemisphere, Quantity::Length), count);
  }
}

double
ScanSetup::ChooseSoundSpeed(const WaveDataInformation & file) const
{
  if (const std::optional<double> given = m_Options.Positive(Flag::SoundSpeed, Quantity::Speed))
  {
    return *given;
  }
  // A geometry file serves many scans, each of which knows its own medium best.
  const double geometrySpeed = m_Given.geometry ? m_Given.geometry->GetSoundSpeed() : 0.0;
  if (file.soundSpeed == 0.0)
  {
    return geometrySpeed;
  }
  if (geometrySpeed != 0.0 && std::abs(geometrySpeed - file.soundSpeed) > 0.01)
  {
    m_Context.Warn(Text("The scan's own sound speed, ",
                        file.soundSpeed,
                        " m/s, is used. For the geometry file's, give --sound-speed ",
                        geometrySpeed,
                        "."));
  }
  return file.soundSpeed;
}

unsigned
ScanSetup::ChooseDimension(unsigned sourceDimension) const
{
  const std::vector<std::size_t> size = m_Options.Counts(Flag::Size, 3);
  const bool volume = wave == WaveModel::Spherical || sourceDimension == 3 || (size.size() == 3 && size[2] > 1);
  if (wave == WaveModel::Cylindrical || wave == WaveModel::Sheet)
  {
    if (volume || !m_Layout->IsPlanar())
    {
      Refuse("The wave model ",
             wave,
             " is for a 2D image and detectors in its plane, but ",
             volume ? "the image is a volume" : "the detectors do not lie in one plane",
             ". Use --wave 3d.");
    }
    return 2;
  }
  if (volume || (HasDetectors() && geometry->GetDimension() == 3))
  {
    return 3;
  }
  const bool flatImage = size.size() >= 2 || m_FieldOfView.size() == 4 || sourceDimension == 2;
  return flatImage && m_Layout->IsPlanar() ? 2 : m_Layout->GetNaturalDimension();
}

void
ScanSetup::Settle(const WaveDataInformation & file, unsigned sourceDimension)
{
  samples = file.numberOfSamples;
  samplingRate = m_Options.Positive(Flag::SamplingRate, Quantity::Rate).value_or(file.samplingRate);
  startTime = m_Options.Number(Flag::StartTime, Quantity::Time).value_or(file.StartTimeAt(samplingRate));
  wave =
    m_Options.Choice(Flag::Wave, file.waveModel, { WaveModel::Cylindrical, WaveModel::Sheet, WaveModel::Spherical });
  geometry->Graft(m_Given.geometry);
  geometry->SetSoundSpeed(ChooseSoundSpeed(file));
  Generate(file);

  // The file's field of view is in the coordinates of its own detectors.
  const Points        given = HasDetectors() ? PositionsOf(*geometry) : m_Given.positions;
  const Points &      positions = given.empty() ? file.positions : given;
  std::vector<double> scannerView = given.empty() ? file.fieldOfView : std::vector<double>();
  if (given.empty())
  {
    TakeMap(file);
  }
  const std::vector<double> view = m_Options.Numbers(Flag::FieldOfView, std::vector(6, Quantity::Length), 4);
  if (view.size() == 5)
  {
    m_Options.Reject(Flag::FieldOfView, "needs 4 or 6 numbers");
  }
  scannerView = view.size() == 6 ? view : scannerView;
  m_FieldOfView = view.size() == 4 ? view : scannerView;
  if (positions.empty())
  {
    return;
  }
  m_Layout->SetPositions(positions);
  m_Layout->SetFieldOfView(scannerView);

  const unsigned dimension = ChooseDimension(sourceDimension);
  if (!HasDetectors() || geometry->GetDimension() != dimension)
  {
    const DetectorGeometry::Pointer placed = m_Layout->MakeGeometry(dimension);
    placed->SetSoundSpeed(geometry->GetSoundSpeed());
    geometry = placed;
  }
  geometry->SetFieldOfView(dimension == 2 && view.size() != 4 ? m_Layout->ProjectFieldOfView() : m_FieldOfView);
  m_WaveIsAssumed = wave == WaveModel::Automatic && dimension == 2;
  if (wave == WaveModel::Automatic)
  {
    wave = dimension == 2 ? WaveModel::Cylindrical : WaveModel::Spherical;
  }
}

std::vector<std::string>
ScanSetup::Missing() const
{
  std::vector<std::string> missing;
  if (!HasDetectors())
  {
    missing.emplace_back("the detector positions (--ring, --line, --sphere or --detectors)");
  }
  if (samplingRate == 0.0)
  {
    missing.emplace_back("the sampling rate (--sampling-rate, in MHz)");
  }
  if (geometry->GetSoundSpeed() == 0.0)
  {
    missing.emplace_back("the sound speed (--sound-speed, in m/s)");
  }
  return missing;
}

void
ScanSetup::RequireComplete() const
{
  if (const std::vector<std::string> missing = Missing(); !missing.empty())
  {
    Refuse("Still needed, and never guessed: ", Join(missing, "; "), ".");
  }
  RequirePlausibleUnits(RemarksOn(*this), m_Options);
}

Traces::Pointer
ScanSetup::BlankSinogram() const
{
  return ImageOn<2>(TraceGrid(Times(), geometry->GetNumberOfDetectors()));
}

Vec3
ScanSetup::ToImageSpace(const Vec3 & point) const
{
  return geometry->GetDimension() == 2 ? ToVec3(m_Layout->Project(ToPoint(point))) : point;
}

std::string
ScanSetup::PlaneText() const
{
  const std::string name = geometry->GetDimension() == 2 ? m_Layout->GetPlaneName() : "x-y";
  return name == "x-y" ? "" : " in the " + name + " plane";
}

std::string
ScanSetup::DetectorText() const
{
  return Text(geometry->GetNumberOfDetectors(), " detectors on ", geometry->GetShapeDescription(), PlaneText());
}

std::string
ScanSetup::SpeedText() const
{
  const std::string own = medium ? medium->GetDescription() : "";
  return own.empty() ? Text(geometry->GetSoundSpeed(), " m/s")
                     : Text("water of ", geometry->GetSoundSpeed(), " m/s, ", own);
}

std::string
ScanSetup::RecordingText() const
{
  return Text(DetectorText(), ", ", samples, " samples at ", samplingRate, " MHz from ", startTime, " us");
}

void
ScanSetup::Report(Findings & findings) const
{
  if (samplingRate != 0.0)
  {
    findings.Add("sampling_rate", samplingRate, "MHz");
  }
  findings.Add("start_time", startTime, "us");
  if (geometry->GetSoundSpeed() != 0.0)
  {
    findings.Add("sound_speed", geometry->GetSoundSpeed(), "m/s");
  }
  if (medium && !medium->GetDescription().empty())
  {
    findings.Add("medium", medium->GetDescription());
  }
  if (medium && medium->GetTissueSpeed() != 0.0)
  {
    findings.Add("tissue_speed", medium->GetTissueSpeed(), "m/s");
  }
  if (HasDetectors())
  {
    findings.Add("geometry", DetectorText());
  }
  if (wave != WaveModel::Automatic)
  {
    findings.Add("wave", Text(wave));
  }
}

void
ScanSetup::ReportPositions(Findings & findings) const
{
  if (!HasDetectors())
  {
    return;
  }
  // Four numbers are in the plane's coordinates, so then the positions are too.
  const std::vector<Vec3> positions =
    ToVec3s(m_FieldOfView.size() == 4 ? PositionsOf(*geometry) : m_Layout->GetPositions());
  const bool flat = geometry->GetDimension() == 2 &&
                    std::all_of(positions.begin(), positions.end(), [](const Vec3 & p) { return p[2] == 0.0; });
  std::vector<double> coordinates;
  for (const Vec3 & position : positions)
  {
    coordinates.insert(coordinates.end(), position.begin(), position.begin() + (flat ? 2 : 3));
  }
  findings.Add("positions", coordinates, "mm");
  if (m_Given.geometry)
  {
    findings.Add("geometry_file", std::filesystem::absolute(m_Options.String(Flag::Detectors)).string());
  }
  if (geometry->HasFieldOfView())
  {
    findings.Add("field_of_view", m_FieldOfView, "mm");
  }
}
} // namespace itk::pat
