#include "command/ScanSetup.h"

#include "command/MediumOptions.h"
#include "command/ModelOptions.h"
#include "command/Remarks.h"

#include <filesystem>
#include <iomanip>
#include <limits>

namespace itk::pat
{
namespace
{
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
  if (m_Options.Has(Flag::Detectors))
  {
    ReadDetectors();
  }
  if (m_Options.Counts(Flag::DetectorCount, 2).size() == 2 && m_Options.Given({ Flag::Plane, Flag::Detectors }).empty())
  {
    m_Options.Reject(Flag::DetectorCount, "has two numbers only for a raster, which --plane places");
  }
  if (const std::size_t count = CountOption(m_Options);
      count != 0 && m_Options.Has(Flag::Detectors) && count != m_Assembler->GetNumberOfDetectors())
  {
    m_Options.Reject(Flag::DetectorCount, Text("--detectors lists ", m_Assembler->GetNumberOfDetectors()));
  }
  const std::vector<double> view = m_Options.Numbers(Flag::FieldOfView, std::vector(6, Quantity::Length), 4);
  if (view.size() == 5)
  {
    m_Options.Reject(Flag::FieldOfView, "needs 4 or 6 numbers");
  }
  m_Assembler->SetFieldOfView(view);
  m_Assembler->SetCenter(m_Options.Numbers(Flag::Center, std::vector(3, Quantity::Length), 2));
  m_Assembler->SetPlacement(
    [&context](auto & geometry, const auto & file) { PlaceDetectors(context, geometry, file); });
  m_Assembler->SetSoundSpeed(m_Options.Positive(Flag::SoundSpeed, Quantity::Speed).value_or(0.0));
  m_Assembler->SetWaveModel(ChooseWave(m_Options));
  const std::vector<std::size_t> size = m_Options.Counts(Flag::Size, 3);
  m_Assembler->SetDimension(m_Options.Has(Flag::Plane) || (size.size() == 3 && size[2] > 1) ? 3 : 0);
  if (m_Options.Has(Flag::Facing))
  {
    m_Assembler->SetFacing(m_Options.Choice(Flag::Facing, Facing::Inward, { Facing::Outward }));
  }
}

void
ScanSetup::ReadDetectors()
{
  m_Context.ReadOption(Flag::Detectors, [this](ArrayFileReader & reader) {
    reader.SetDataset(m_Options.String(Flag::DetectorDataset));
    reader.SetDetectorUnit(m_Options.String(Flag::DetectorUnit));
    if (reader.HoldsGeometry())
    {
      m_Assembler->SetGeometry(reader.ReadGeometry());
    }
    else
    {
      m_Assembler->SetPositions(reader.ReadPositions());
    }
    return m_Assembler;
  });
}

std::size_t
ScanSetup::KnownDetectorCount() const
{
  return m_Options.Has(Flag::DetectorCount) ? CountOption(m_Options) : m_Assembler->GetNumberOfDetectors();
}

void
ScanSetup::Settle(WaveDataFileReader & reader)
{
  const WaveDataInformation & file = reader.ReadInformation();
  const Command               command = m_Context.command;
  const bool models = command == Command::Reconstruct || command == Command::Focus || command == Command::Operator;
  const CalibrationRequest sought = SoughtBy(m_Context);
  const bool               ownSpeeds = sought.soundSpeed || sought.body || sought.tissueSpeed || sought.speedMap ||
                         !m_Options.Given({ Flag::TissueSpeed, Flag::SpeedMap }).empty();
  m_Assembler->SetUseSpeedMap(models && !m_Options.Has(Flag::SoundSpeed));
  m_Assembler->SetUseImpulseResponse(models && m_Options.Given({ Flag::Transducer, Flag::ImpulseResponse }).empty());
  Take([&] { return reader.ReadScan(m_Assembler); });
  mediumOfFile = ownSpeeds ? nullptr : scan->GetMedium(); // its water's speed holds either way
  scan->SetMedium(nullptr);
  countIsOfTheData = file.positions.empty() && KnownDetectorCount() == 0 && !RadiusIsAssumed(m_Options, file);
  m_SpeedHint = SpeedHint(file);
}

void
ScanSetup::Settle(std::size_t detectors, unsigned sourceDimension)
{
  WaveDataInformation planned;
  planned.numberOfDetectors = detectors;
  planned.numberOfSamples = m_Options.Integer(Flag::Samples, 2).value_or(0);
  planned.samplingRate = m_Options.Positive(Flag::SamplingRate, Quantity::Rate).value_or(0.0);
  planned.startTime = m_Options.Number(Flag::StartTime, Quantity::Time).value_or(0.0);
  m_Assembler->SetDimension(std::max(m_Assembler->GetDimension(), sourceDimension));
  Take([&] { return m_Assembler->Assemble(planned); });
}

void
ScanSetup::Take(const std::function<PhotoacousticScan::Pointer()> & assemble)
{
  try
  {
    scan = assemble();
  }
  catch (const PhotoacousticInputError & error)
  {
    if (error.GetRemark() != nullptr)
    {
      Say(m_Context, *error.GetRemark());
    }
    throw;
  }
  m_Context.remarks = scan->GetRemarks();
  for (const ScanRemark & remark : scan->GetRemarks())
  {
    if (remark.severity != Severity::Note)
    {
      Say(m_Context, remark);
    }
  }
  if (HasDetectors() && scan->GetGeometry()->GetShape() == SurfaceShape::Flat)
  {
    m_Context.WarnIdle({ Flag::Facing }, "on a flat array, whose side the grid picks");
  }
  scan->SetTransducer(ChooseTransducer(m_Context, scan->GetTransducer()));
}

PhotoacousticScan::ConstPointer
ScanSetup::Kept() const
{
  if (skipped.empty())
  {
    return scan.GetPointer();
  }
  m_Kept->SetSubset(scan->GetGeometry(), skipped);
  const auto kept = PhotoacousticScan::New();
  kept->Graft(scan);
  kept->SetGeometry(m_Kept);
  return kept.GetPointer();
}

std::vector<std::string>
ScanSetup::Missing() const
{
  std::vector<std::string> missing;
  if (!HasDetectors())
  {
    missing.emplace_back("the detector positions (--ring, --line, --sphere or --detectors)");
  }
  if (scan->GetSamplingRate() == 0.0)
  {
    missing.emplace_back("the sampling rate (--sampling-rate, in MHz)");
  }
  if (scan->GetSoundSpeed() == 0.0)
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
  RequirePlausibleUnits(m_Context, *Judge(Kept()));
}

Axes
ScanSetup::TraceAxes(std::size_t detectors) const
{
  const bool            timed = scan->GetSamplingRate() != 0.0;
  Axes                  axes{ EvenAxis("detector", "", { 0.0, 1.0, detectors }),
             EvenAxis("time", timed ? "us" : "", timed ? Times() : SampleTimes{ 0.0, 1.0, Times().count }) };
  std::vector<double> & numbers = axes[0].coordinates;
  for (const SizeValueType detector : skipped)
  {
    numbers.erase(std::remove(numbers.begin(), numbers.end(), detector), numbers.end());
  }
  return axes;
}

Vec3
ScanSetup::ToImageSpace(const Vec3 & point) const
{
  return Geometry().GetDimension() == 2 ? ToVec3(m_Assembler->GetLayout()->Project(ToPoint(point))) : point;
}

std::string
ScanSetup::PlaneText() const
{
  const std::string name = Geometry().GetDimension() == 2 ? m_Assembler->GetLayout()->GetPlaneName() : "x-y";
  return name == "x-y" ? "" : " in the " + name + " plane";
}

std::string
ScanSetup::DetectorText() const
{
  return Text(Geometry().GetNumberOfDetectors(), " detectors on ", Geometry().GetShapeDescription(), PlaneText());
}

std::string
ScanSetup::SpeedText() const
{
  const AcousticMedium * medium = scan->GetMedium();
  const std::string      own = medium != nullptr ? medium->GetDescription() : "";
  return own.empty() ? Text(scan->GetSoundSpeed(), " m/s") : Text("water of ", scan->GetSoundSpeed(), " m/s, ", own);
}

std::string
ScanSetup::RecordingText() const
{
  return Text(
    DetectorText(), ", ", Times().count, " samples at ", scan->GetSamplingRate(), " MHz from ", Times().start, " us");
}

void
ScanSetup::Report(Findings & findings) const
{
  const AcousticMedium * medium = scan->GetMedium();
  if (scan->GetSamplingRate() != 0.0)
  {
    findings.Add("sampling_rate", scan->GetSamplingRate(), "MHz");
  }
  findings.Add("start_time", Times().start, "us");
  if (scan->GetSoundSpeed() != 0.0)
  {
    findings.Add("sound_speed", scan->GetSoundSpeed(), "m/s");
  }
  if (medium != nullptr && !medium->GetDescription().empty())
  {
    findings.Add("medium", medium->GetDescription());
  }
  if (medium != nullptr && medium->GetTissueSpeed() != 0.0)
  {
    findings.Add("tissue_speed", medium->GetTissueSpeed(), "m/s");
  }
  if (HasDetectors())
  {
    findings.Add("geometry", DetectorText());
  }
  if (scan->GetWaveModel() != WaveModel::Automatic)
  {
    findings.Add("wave", Text(scan->GetWaveModel()));
  }
}

void
ScanSetup::ReportPositions(Findings & findings) const
{
  if (!HasDetectors())
  {
    return;
  }
  // A field of view of four numbers is in the plane's coordinates, so then the positions are too.
  const DetectorGeometry & geometry = *scan->GetGeometry();
  const DetectorLayout &   layout = *m_Assembler->GetLayout();
  const bool               inPlane = m_Options.Words(Flag::FieldOfView).size() == 4;
  std::vector<Vec3>        positions;
  for (SizeValueType i = 0; i < geometry.GetNumberOfDetectors(); ++i)
  {
    if (std::find(skipped.begin(), skipped.end(), i) == skipped.end())
    {
      positions.push_back(ToVec3(inPlane ? geometry.GetPosition(i) : layout.GetPositions()[i]));
    }
  }
  const bool flat = geometry.GetDimension() == 2 &&
                    std::all_of(positions.begin(), positions.end(), [](const Vec3 & p) { return p[2] == 0.0; });
  std::vector<double> coordinates;
  for (const Vec3 & position : positions)
  {
    coordinates.insert(coordinates.end(), position.begin(), position.begin() + (flat ? 2 : 3));
  }
  findings.Add("positions", coordinates, "mm");
  if (geometry.GetFacing() == Facing::Outward)
  {
    findings.Add("facing", Text(Facing::Outward));
  }
  if (m_Assembler->GetGeometry() != nullptr && skipped.empty())
  {
    findings.Add("geometry_file", std::filesystem::absolute(m_Options.String(Flag::Detectors)).string());
  }
  if (geometry.HasFieldOfView())
  {
    findings.Add("field_of_view", inPlane ? geometry.GetFieldOfView() : layout.GetFieldOfView(), "mm");
  }
}
} // namespace itk::pat
