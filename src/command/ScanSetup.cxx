#include "command/ScanSetup.h"

#include "command/GridChoice.h"
#include "command/MediumOptions.h"
#include "command/Remarks.h"
#include "itk/Convert.h"

#include <filesystem>
#include <iomanip>
#include <limits>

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

/** All that --detector-count gives, as one number or as a raster's two; 0 without it. */
std::size_t
CountOption(const Options & options)
{
  const std::vector<std::size_t> counts = options.Counts(Flag::DetectorCount, 2);
  if (counts.size() == 2 && counts[0] > std::numeric_limits<std::size_t>::max() / counts[1])
  {
    options.Reject(Flag::DetectorCount, "is too large");
  }
  return counts.empty() ? 0 : counts[0] * (counts.size() == 2 ? counts[1] : 1);
}

/** Where to get a sound speed that a scanner's file lacks. */
std::string
SpeedHint(const WaveDataInformation & file)
{
  if (file.positions.empty())
  {
    return "";
  }
  const std::string water = Text(", and pure water at the file's ",
                                 std::setprecision(3),
                                 file.temperature,
                                 " degrees C has ",
                                 std::lround(file.pureWaterSpeed),
                                 " m/s, heavy water some 90 less");
  return "; itkpat focus finds it from the traces" + (file.temperature != 0.0 ? water : "");
}
} // namespace

ScanSetup::ScanSetup(CommandContext & context)
  : m_Context(context)
  , m_Options(context.options)
{
  if (const auto given =
        m_Options.Given({ Flag::Ring, Flag::Line, Flag::Plane, Flag::Sphere, Flag::Hemisphere, Flag::Detectors });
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
  if (m_Options.Counts(Flag::DetectorCount, 2).size() == 2 && m_Options.Given({ Flag::Plane, Flag::Detectors }).empty())
  {
    m_Options.Reject(Flag::DetectorCount, "has two numbers only for a raster, which --plane places");
  }
  if (const std::size_t count = CountOption(m_Options);
      count != 0 && m_Options.Has(Flag::Detectors) && count != m_Given.positions.size())
  {
    m_Options.Reject(Flag::DetectorCount, Text("--detectors lists ", m_Given.positions.size()));
  }
}

std::size_t
ScanSetup::KnownDetectorCount() const
{
  return m_Options.Has(Flag::DetectorCount) ? CountOption(m_Options) : m_Given.positions.size();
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
  ring->SetFacing(like->GetFacing());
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
  const bool volume = wave == WaveModel::Spherical || m_Options.Has(Flag::Plane) || sourceDimension == 3 ||
                      (size.size() == 3 && size[2] > 1);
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
    if (!HasDetectors() && m_Layout->GetNaturalDimension() == 3)
    {
      m_Context.Warn("The detectors fill their plane as a raster does, but the wave model makes the image that plane. "
                     "For the volume before them, use --wave 3d.");
    }
    return 2;
  }
  if (volume || (HasDetectors() && geometry->GetDimension() == 3))
  {
    return 3;
  }
  return HasDetectors() || (sourceDimension == 2 && m_Layout->IsPlanar()) ? 2 : m_Layout->GetNaturalDimension();
}

void
ScanSetup::ChooseFieldOfView(const WaveDataInformation & file, bool detectorsOfFile)
{
  const std::vector<double> view = m_Options.Numbers(Flag::FieldOfView, std::vector(6, Quantity::Length), 4);
  if (view.size() == 5)
  {
    m_Options.Reject(Flag::FieldOfView, "needs 4 or 6 numbers");
  }
  if (view.size() == 6)
  {
    m_Layout->SetFieldOfView(view);
  }
  else if (detectorsOfFile) // the file's field of view is in the coordinates of its own detectors
  {
    m_Layout->SetFieldOfView(file.fieldOfView);
    if (const std::string warning = m_Layout->RepairFieldOfView(); !warning.empty() && view.empty())
    {
      m_Context.Warn(warning);
    }
  }
  m_FieldOfView = view.empty() ? m_Layout->GetFieldOfView() : view;
}

void
ScanSetup::ChooseFacing()
{
  if (m_Options.Has(Flag::Facing))
  {
    geometry->SetFacing(m_Options.Choice(Flag::Facing, Facing::Inward, { Facing::Outward }));
    if (geometry->GetShape() == SurfaceShape::Flat)
    {
      m_Context.WarnIdle({ Flag::Facing }, "on a flat array, whose side the grid picks");
    }
  }
  else if (const std::optional<Vec3> center = CenterOption(m_Options, *this))
  {
    geometry->FaceTowards(ToPoint(*center));
  }
  else if (geometry->HasFieldOfView())
  {
    std::vector<double> view = geometry->GetFieldOfView();
    view.resize(6);
    geometry->FaceTowards(ToPoint(0.5 * Vec3(view[0] + view[1], view[2] + view[3], view[4] + view[5])));
  }
}

void
ScanSetup::Settle(const WaveDataInformation & file, unsigned sourceDimension)
{
  samples = file.numberOfSamples;
  const std::optional<double> storedRate = m_Options.Positive(Flag::SamplingRate, Quantity::Rate);
  samplingRate = storedRate ? *storedRate * static_cast<double>(file.upsampling) : file.samplingRate;
  m_SpeedHint = SpeedHint(file);
  startTime =
    m_Options.Number(Flag::StartTime, Quantity::Time).value_or(file.StartTimeAt(storedRate.value_or(samplingRate)));
  wave =
    m_Options.Choice(Flag::Wave, file.waveModel, { WaveModel::Cylindrical, WaveModel::Sheet, WaveModel::Spherical });
  geometry->Graft(m_Given.geometry);
  geometry->SetSoundSpeed(ChooseSoundSpeed(file));
  Generate(file);
  m_CountIsOfTheData =
    !file.storedShape.empty() && file.positions.empty() && KnownDetectorCount() == 0 && !m_RadiusIsAssumed;

  const Points   given = HasDetectors() ? PositionsOf(*geometry) : m_Given.positions;
  const Points & positions = given.empty() ? file.positions : given;
  if (given.empty())
  {
    TakeMap(file);
  }
  if (positions.empty())
  {
    ChooseFieldOfView(file, false);
    return;
  }
  m_Layout->SetPositions(positions);
  ChooseFieldOfView(file, given.empty());

  const unsigned dimension = ChooseDimension(sourceDimension);
  if (!HasDetectors() || geometry->GetDimension() != dimension)
  {
    const DetectorGeometry::Pointer placed = m_Layout->MakeGeometry(dimension);
    placed->SetSoundSpeed(geometry->GetSoundSpeed());
    if (HasDetectors())
    {
      placed->SetFacing(geometry->GetFacing());
    }
    geometry = placed;
  }
  geometry->SetFieldOfView(dimension == 2 && m_FieldOfView.size() != 4 ? m_Layout->ProjectFieldOfView()
                                                                       : m_FieldOfView);
  ChooseFacing();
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
    missing.push_back("the sound speed (--sound-speed, in m/s" + m_SpeedHint + ")");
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
  if (geometry->GetFacing() == Facing::Outward)
  {
    findings.Add("facing", Text(Facing::Outward));
  }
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
