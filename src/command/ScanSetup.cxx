#include "command/ScanSetup.h"

#include "command/GridChoice.h"
#include "itk/Convert.h"
#include "itk/Views.h"
#include "surface/Fit.h"

#include <filesystem>
#include <iomanip>

namespace itk::pat
{
namespace
{
bool
IsSolid(const std::vector<double> & view)
{
  return !view.empty() && (view[1] - view[0]) * (view[3] - view[2]) * (view[5] - view[4]) != 0.0;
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
    m_Given.positions = DetectorsFromArray(*context.OpenOption(Flag::Detectors), m_Options.String(Flag::DetectorUnit));
  }
  else if (m_Options.Has(Flag::Detectors))
  {
    m_Given = ReadDetectorFile(context.Reads(m_Options.String(Flag::Detectors)),
                               m_Options.String(Flag::DetectorDataset),
                               m_Options.String(Flag::DetectorUnit));
    RequireUsablePositions(3, m_Given.positions);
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

DetectorGeometry::Pointer
ScanSetup::Generated(std::size_t count) const
{
  auto made = DetectorGeometry::New();
  if (const auto radius = m_Options.Positive(Flag::Ring, Quantity::Length))
  {
    const double step = m_Options.Number(Flag::AngleStep, Quantity::Angle).value_or(360.0 / static_cast<double>(count));
    if (step == 0.0 && count > 1)
    {
      m_Options.Reject(Flag::AngleStep, "must not be 0");
    }
    made->SetArc(*radius, count, m_Options.Number(Flag::StartAngle, Quantity::Angle).value_or(0.0), step);
  }
  else if (const auto pitch = m_Options.Positive(Flag::Line, Quantity::Length))
  {
    made->SetLine(*pitch, count);
  }
  else if (m_Options.Has(Flag::Sphere))
  {
    made->SetSphere(*m_Options.Positive(Flag::Sphere, Quantity::Length), count);
  }
  else if (m_Options.Has(Flag::Hemisphere))
  {
    made->SetHemisphere(*m_Options.Positive(Flag::Hemisphere, Quantity::Length), count);
  }
  return made->GetNumberOfDetectors() > 0 ? made : nullptr;
}

void
ScanSetup::Settle(const WaveDataInformation & file, unsigned sourceDimension)
{
  samples = file.numberOfSamples;
  samplingRate = m_Options.Positive(Flag::SamplingRate, Quantity::Rate).value_or(file.samplingRate);
  startTime = m_Options.Number(Flag::StartTime, Quantity::Time).value_or(file.StartTimeAt(samplingRate));
  // A geometry file serves many scans, each of which knows its own medium best.
  const double geometrySpeed = m_Given.geometry ? m_Given.geometry->GetSoundSpeed() : 0.0;
  soundSpeed = m_Options.Positive(Flag::SoundSpeed, Quantity::Speed)
                 .value_or(file.soundSpeed != 0.0 ? file.soundSpeed : geometrySpeed);
  if (!m_Options.Has(Flag::SoundSpeed) && geometrySpeed != 0.0 && std::abs(geometrySpeed - soundSpeed) > 0.01)
  {
    m_Context.Warn(Text("The scan's own sound speed, ",
                        soundSpeed,
                        " m/s, is used. For the geometry file's, give --sound-speed ",
                        geometrySpeed,
                        "."));
  }
  wave =
    m_Options.Choice(Flag::Wave, file.waveModel, { WaveModel::Cylindrical, WaveModel::Sheet, WaveModel::Spherical });

  geometry = m_Given.geometry ? m_Given.geometry : Generated(file.numberOfDetectors);
  std::vector<Vec3> positions = geometry ? geometry->GetInternalSurface().positions : m_Given.positions;
  if (positions.empty())
  {
    // The field of view is in the coordinates of the file's own detectors.
    std::transform(file.positions.begin(), file.positions.end(), std::back_inserter(positions), [](const auto & p) {
      return ToVec3(p);
    });
    fieldOfView = file.fieldOfView;
  }
  const std::vector<double> view = m_Options.Numbers(Flag::FieldOfView, std::vector(6, Quantity::Length), 4);
  if (view.size() == 5)
  {
    m_Options.Reject(Flag::FieldOfView, "needs 4 or 6 numbers");
  }
  fieldOfView = view.size() == 6 ? view : fieldOfView;
  if (positions.empty())
  {
    return;
  }
  const std::vector<std::size_t> size = m_Options.Counts(Flag::Size, 3);
  const bool                     flatWave = wave == WaveModel::Cylindrical || wave == WaveModel::Sheet;
  const bool volume = wave == WaveModel::Spherical || sourceDimension == 3 || (size.size() == 3 && size[2] > 1);
  const bool spatialArray =
    (geometry && geometry->GetDimension() == 3) ||
    (size.size() < 2 && view.size() != 4 && sourceDimension == 0 && IsSolid(fieldOfView) && FillsItsPlane(positions));
  plane = volume || (spatialArray && !flatWave) ? std::nullopt : FindPlane(positions, fieldOfView);
  if (flatWave && !plane)
  {
    Refuse("The wave model ",
           wave,
           " is for a 2D image and detectors in its plane, but ",
           volume ? "the image is a volume" : "the detectors do not lie in one plane",
           ". Use --wave 3d.");
  }
  fieldOfView = view.size() == 4 ? view : fieldOfView;
  m_Positions = positions;
  m_WaveIsAssumed = wave == WaveModel::Automatic && plane;
  const unsigned dimension = plane ? 2 : 3;
  if (!geometry || geometry->GetDimension() != dimension)
  {
    geometry = MakeGeometry(std::move(positions), plane);
  }
  geometry->SetSoundSpeed(soundSpeed);
  wave = ResolveWave(wave, dimension);
}

std::vector<std::string>
ScanSetup::Missing() const
{
  std::vector<std::string> missing;
  if (!geometry)
  {
    missing.emplace_back("the detector positions (--ring, --line, --sphere or --detectors)");
  }
  if (samplingRate == 0.0)
  {
    missing.emplace_back("the sampling rate (--sampling-rate, in MHz)");
  }
  if (soundSpeed == 0.0)
  {
    missing.emplace_back("the sound speed (--sound-speed, in m/s)");
  }
  return missing;
}

void
ScanSetup::RequirePlausibleUnits() const
{
  if (!(soundSpeed >= 50.0 && soundSpeed <= 2e4))
  {
    const double meant = soundSpeed < 50.0 ? 1e3 * soundSpeed : 1e-3 * soundSpeed;
    Refuse("A sound speed of ",
           soundSpeed,
           " m/s is no medium's.",
           meant >= 50.0 && meant <= 2e4
             ? Text(" It is probably in ", soundSpeed < 50.0 ? "mm/us" : "mm/s", ": give --sound-speed ", meant, ".")
             : " Give --sound-speed in m/s, such as 1500.");
  }
  if (!(samplingRate >= 1e-3 && samplingRate <= 2e4))
  {
    const bool        interval = samplingRate < 1e-5;
    const bool        hertz = samplingRate >= 1e6;
    const std::string meaning = interval ? "the sampling interval in seconds" : (hertz ? "in Hz" : "in kHz");
    Refuse("A sampling rate of ",
           samplingRate,
           " MHz is no scanner's.",
           samplingRate > 0.0 && (interval || samplingRate > 1.0) && m_Options.Has(Flag::SamplingRate)
             ? Text(" It is probably ",
                    meaning,
                    ": give --sampling-rate ",
                    interval ? 1e-6 / samplingRate : samplingRate / (hertz ? 1e6 : 1e3),
                    ".")
             : " Give --sampling-rate in MHz, such as 40.");
  }
  if (m_Options.Has(Flag::StartTime) && startTime != 0.0 && std::abs(startTime) < 1e-3 &&
      std::abs(startTime) * samplingRate < 0.01)
  {
    Refuse("A start time of ",
           startTime,
           " us is less than a hundredth of a sample. It is probably in seconds: give --start-time ",
           1e6 * startTime,
           ".");
  }
  const std::vector<Vec3> & positions = geometry->GetInternalSurface().positions;
  const double              extent = 2.0 * Norm(FitAxes(positions).spread);
  const double              sample = 1e-3 * soundSpeed / samplingRate;
  if (positions.size() > 2 && extent < 0.5 &&
      extent < std::max(4.0 * sample, 0.005 * sample * static_cast<double>(samples)))
  {
    Refuse("The detectors span only about ",
           extent,
           " mm, while sound travels ",
           sample,
           " mm in one sample. Their positions are probably in metres: ",
           m_Options.Has(Flag::Detectors) ? "write 'x (m)' in the header, or give --detector-unit m."
                                          : "give them in mm, or with a unit such as 0.04m.");
  }
}

void
ScanSetup::RequireComplete() const
{
  if (const std::vector<std::string> missing = Missing(); !missing.empty())
  {
    Refuse("Still needed, and never guessed: ", Join(missing, "; "), ".");
  }
  RequirePlausibleUnits();
}

Acquisition
ScanSetup::ToAcquisition(const TransducerModel * transducer) const
{
  Scene scene{ geometry, wave, { startTime, 1.0 / samplingRate, samples } };
  scene.transducer = transducer;
  return AcquisitionOf(scene);
}

std::string
ScanSetup::DetectorText() const
{
  const Surface & surface = geometry->GetInternalSurface();
  const bool      flat = surface.dimension == 2 || IsRingInSpace(surface);
  std::string     shape =
    surface.shape == SurfaceShape::Flat ? (flat ? "a line" : "a plane") : (flat ? "a curve" : "a surface");
  if (const double coverage = surface.Coverage(); surface.shape == SurfaceShape::Round)
  {
    const std::string part = flat ? Text("a ", std::lround(360.0 * coverage), " degree arc")
                                  : Text(std::lround(100.0 * coverage), " % of a sphere");
    shape = Text(coverage > 0.995 ? (flat ? "a ring" : "a sphere") : part,
                 " of radius ",
                 std::setprecision(4),
                 surface.ball.radius,
                 " mm");
  }
  return Text(surface.positions.size(),
              " detectors on ",
              shape,
              plane && plane->name != Plane().name ? " in the " + plane->name + " plane" : "");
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
  if (soundSpeed != 0.0)
  {
    findings.Add("sound_speed", soundSpeed, "m/s");
  }
  if (geometry)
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
  if (!geometry)
  {
    return;
  }
  // Four numbers are in the plane's coordinates, so then the positions are too.
  const std::vector<Vec3> & positions =
    fieldOfView.size() == 4 ? geometry->GetInternalSurface().positions : m_Positions;
  const bool flat =
    plane && std::all_of(positions.begin(), positions.end(), [](const Vec3 & p) { return p[2] == 0.0; });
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
  if (StatedView(*this))
  {
    findings.Add("field_of_view", fieldOfView, "mm");
  }
}
} // namespace itk::pat
