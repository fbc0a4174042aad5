// IPASC's optional fields that bear on the image: poses, gains, pulse energies and the detectors' responses.
#include "core/Math.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/scanner/Ipasc.h"
#include "io/scanner/SliceScanner.h"

namespace itk::pat
{
namespace
{
/** No stage moves a scanner farther, in metres. */
constexpr double FarthestShift = 2.0;

/** Angles beyond two turns can only be in degrees. */
constexpr double MostRadians = 4.0 * Pi;

constexpr std::size_t NumbersPerPose = 6;

std::string
Word(const Hdf5File & file, const char * location)
{
  return Lower(Trim(file.String(location)));
}

/** A row holds a shift in metres and perhaps three angles. MATLAB's writer has them in columns. */
void
ReadPoses(const Hdf5File & file, StoredScan & scan)
{
  const char * field = file.Has("meta_data/measurement_spatial_poses") ? "meta_data/measurement_spatial_poses"
                                                                       : "meta_data/measurement_spatial_pose";
  const std::vector<double> numbers = file.Numbers(field);
  if (std::all_of(numbers.begin(), numbers.end(), [](double number) { return number == 0.0; }))
  {
    return;
  }
  const Sizes       shape = numbers.size() > 1 ? file.Open(field)->shape : Sizes{ 1 };
  const bool        inColumns = shape.size() == 2 && shape[0] == NumbersPerPose && shape[1] != NumbersPerPose;
  const std::size_t width = inColumns ? NumbersPerPose : shape.back();
  if (shape.size() > 2 || (width != NumbersPerPose && width != 3))
  {
    scan.information.notApplied.push_back(Text("poses (their shape is ", ShapeText(shape), ", not N x 6)"));
    return;
  }

  std::vector<Pose> poses(numbers.size() / width);
  double            farthest = 0.0;
  double            widest = 0.0;
  for (std::size_t n = 0; n < numbers.size(); ++n)
  {
    Pose &            pose = poses[inColumns ? n % poses.size() : n / width];
    const std::size_t place = inColumns ? n / poses.size() : n % width;
    (place < 3 ? pose.shift[place] : pose.angles[place - 3]) = numbers[n];
    double & largest = place < 3 ? farthest : widest;
    largest = std::max(largest, std::isfinite(numbers[n]) ? std::abs(numbers[n]) : HUGE_VAL);
  }
  if (farthest > FarthestShift || std::isinf(widest))
  {
    Warn(scan.information,
         Concern::UnusedField,
         "The file's poses are not applied: they are not finite, or not in metres.");
    return;
  }
  if (widest > MostRadians)
  {
    Warn(scan.information,
         Concern::DoubtfulFile,
         Text("The angles of the file's poses reach ", widest, ", so they are taken as degrees."));
  }
  for (Pose & pose : poses)
  {
    constexpr double MillimetresPerMetre = 1e3;
    pose = { MillimetresPerMetre * pose.shift, (widest > MostRadians ? Pi / 180.0 : 1.0) * pose.angles };
  }

  Measurements & measurements = scan.measurements;
  measurements.poses = std::move(poses);
  const std::vector<double> perImage = file.Numbers("meta_data/measurements_per_image");
  const std::string         method = Word(file, "meta_data/scanning_method");
  const auto                count = static_cast<double>(measurements.poses.size());
  if (!perImage.empty() && perImage[0] >= 2.0)
  {
    measurements.perImage = static_cast<std::size_t>(std::min(perImage[0], count));
  }
  else if (StartsWith(method, "composite"))
  {
    measurements.perImage = measurements.poses.size();
  }
  else if (StartsWith(method, "full") || (!perImage.empty() && perImage[0] == 1.0))
  {
    measurements.perImage = 1;
  }
}

void
NameOthers(const Hdf5File & file, const std::string & detector, WaveDataInformation & information)
{
  for (const auto & [field, name] : std::initializer_list<std::pair<std::string, const char *>>{
         { "meta_data/frequency_domain_filter", "the frequency filter" },
         { detector + "/frequency_response", "the detectors' frequency response (--transducer)" },
         { detector + "/angular_response", "their angular response" },
         { detector + "/detector_geometry", "the size of the elements (--detector-width)" } })
  {
    const std::vector<double> numbers = StartsWith(field, "/") ? std::vector<double>() : file.Numbers(field);
    if (std::any_of(numbers.begin(), numbers.end(), [](double number) { return number > 0.0; }))
    {
      information.notApplied.emplace_back(name);
    }
  }
}
} // namespace

void
ReadIpascFields(const Hdf5File & file, const std::string & firstDetector, StoredScan & scan)
{
  const std::string dimensionality = Word(file, "meta_data/dimensionality");
  scan.holdsImages = dimensionality == "space";
  if (dimensionality == "time and space")
  {
    Warn(
      scan.information,
      Concern::DoubtfulFile,
      "The file's dimensionality is \"time and space\", so it may hold a series of images. It is read as wave data.");
  }
  ReadPoses(file, scan);

  if (const std::vector<double> overall = file.Numbers("meta_data/overall_gain"); !overall.empty() && overall[0] != 0.0)
  {
    scan.gains.overall = overall[0];
  }
  scan.gains.ofDetectors = file.Numbers("meta_data/element_dependent_gain");
  scan.gains.ofSamples = file.Numbers("meta_data/time_gain_compensation");

  for (const char * field : { "meta_data/pulse_laser_energy", "meta_data/pulse_energy" })
  {
    if (const std::vector<double> joules = file.Numbers(field); !joules.empty())
    {
      scan.energies = { joules, joules.size() > 1 ? file.Open(field)->shape : Sizes{ 1 } };
    }
  }
  std::vector<double> temperatures = file.Numbers("meta_data/temperature_control");
  for (double & temperature : temperatures)
  {
    constexpr double ZeroCelsius = 273.15; // in kelvin
    temperature -= ZeroCelsius;
  }
  TakeTemperature(temperatures, scan.information);
  NameOthers(file, firstDetector, scan.information);
}
} // namespace itk::pat
