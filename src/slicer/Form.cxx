// From the form to the command. Slicer shows a warning in one line of the form, so each begins with what to set.
#include "Form.h"

#include "Description.h"
#include "VolumeHeader.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <iomanip>
#include <limits>
#include <sstream>

namespace slicer
{
namespace
{
using Command = itk::PhotoacousticCommand;
using Warnings = std::vector<std::string>;

struct TimeUnit
{
  const char * name;
  double       microseconds;
};

/** The units of a time axis that Slicer leaves us to read as microseconds. */
constexpr std::array<TimeUnit, 3> OtherTimeUnits{ { { "ns", 1e-3 }, { "ms", 1e3 }, { "s", 1e6 } } };

/** A rate that was typed in may be rounded or corrected by this share, and still show the unit of a spacing. */
constexpr double RateTolerance = 0.05;

/** In microseconds. Scanners sample faster than 1 MHz, so a longer interval is more likely one in nanoseconds. */
constexpr double LongestLikelyInterval = 1.0;

[[noreturn]] void
Refuse(const std::string & message)
{
  throw itk::PhotoacousticInputError(__FILE__, __LINE__, message);
}

/** The start time with its unit, if the sampling rate shows that the volume's time is not in microseconds. */
std::optional<std::string>
StartInOtherUnit(const VolumeHeader & volume, const std::string & typedRate)
{
  char *       rest = nullptr;
  const double rate = std::strtod(typedRate.c_str(), &rest);
  for (unsigned axis = 0; axis < 2 && *rest == '\0'; ++axis)
  {
    for (const TimeUnit & unit : OtherTimeUnits)
    {
      const double spacing = volume.Spacing(axis); // exactly 1 where nobody set one
      if (spacing != 1.0 && std::abs(spacing * unit.microseconds * rate - 1.0) < RateTolerance)
      {
        std::ostringstream start;
        start << std::setprecision(std::numeric_limits<double>::max_digits10) << volume.Start(axis) << unit.name;
        return start.str();
      }
    }
  }
  return {};
}

/** The library takes the start time from the origin, which in Slicer is also what places a volume in the views. */
void
SettleStartTime(const Form & form, Command & command, Warnings & warnings)
{
  const bool typed = form.options.count("start-time") != 0;
  if (form.startsAtPulse)
  {
    if (typed)
    {
      Refuse("'Start time' and 'Starts at the pulse' each give the start time. Set only one.");
    }
    command.SetOption("start-time", "0");
    return;
  }
  const std::optional<VolumeHeader> volume = VolumeHeader::Read(form.inputVolume);
  if (typed || !form.scanFile.empty() || !volume)
  {
    return;
  }
  const std::string remedy = "Set 'Start time', or tick 'Starts at the pulse'. ";
  const auto        rate = form.options.find("sampling-rate");
  if (volume->IsCentred())
  {
    command.SetOption("start-time", "0");
    warnings.push_back(remedy + "The volume was centred, which erased its start time, so 0 is assumed.");
    return;
  }
  if (const auto start = rate != form.options.end() ? StartInOtherUnit(*volume, rate->second) : std::nullopt)
  {
    command.SetOption("start-time", *start);
  }
  // Wave data as they were recorded have an origin only along time, and only together with a sampling interval. A
  // file that counts its detectors as cells puts the first at half a step.
  const bool moved = std::abs(volume->Start(1)) > 0.5 * volume->Spacing(1);
  if (volume->Start(0) != 0.0 && (moved || volume->Spacing(0) == 1.0))
  {
    warnings.push_back(remedy + "The start time is the volume's origin, but it seems to have been moved or cropped.");
  }
}

/** Gives a picked volume to the option that otherwise takes a file's name. */
void
Pick(const Form &        form,
     const OwnField &    field,
     const std::string & path,
     const std::string & option,
     Command &           command,
     Warnings &          warnings)
{
  if (path.empty())
  {
    return;
  }
  const std::string picked = std::string("'") + field.label + "'";
  const std::string typed = "'" + Title(option) + "'";
  if (form.options.count(option) != 0)
  {
    Refuse(picked + " and " + typed + " give the same thing. Set only one.");
  }
  // Slicer puts a file with no grid, such as a picture, at the origin. Which way up it was meant is lost.
  if (const auto volume = VolumeHeader::Read(path); volume && volume->origin == VolumeHeader::Vector{})
  {
    const std::string advice = "Set the spacing and origin of " + picked +
                               " in the module Volumes, or name its file in " + typed +
                               " instead. It begins at (0, 0, 0), like a file that has no grid of its own.";
    if (volume->Spacing(0) == 1.0 && volume->Spacing(1) == 1.0)
    {
      Refuse(advice);
    }
    warnings.push_back(advice);
  }
  command.SetOption(option, path);
}

/** Warns if the wave model is only assumed, which the loaded file may have overruled. */
void
ReviewWave(const Form & form, const Command & command, Warnings & warnings)
{
  const auto isOfWave = [](const itk::ScanRemark & remark) {
    return remark.concern == itk::PhotoacousticEnums::Concern::UnstatedWaveModel;
  };
  const std::vector<itk::ScanRemark> & remarks = command.GetRemarks();
  if (std::any_of(remarks.begin(), remarks.end(), isOfWave) && form.scanFile.empty() &&
      VolumeHeader::Read(form.inputVolume))
  {
    warnings.emplace_back("Set 'Wave': sheet for a measured slice, else 2d or 3d. Slicer drops a file's wave model "
                          "from a volume, so 2d is assumed. A file that is named in 'Scanner's file' keeps it.");
  }
}

/** Warns of a spacing that may have lost its unit. The library refuses those that were in seconds or milliseconds. */
void
ReviewRate(const Form & form, Warnings & warnings)
{
  const std::optional<VolumeHeader> volume = VolumeHeader::Read(form.inputVolume);
  if (!volume || !form.scanFile.empty() || form.options.count("sampling-rate") != 0)
  {
    return;
  }
  // The first axis is time, unless it alone has no spacing.
  const double interval = volume->Spacing(volume->Spacing(0) == 1.0 ? 1 : 0);
  if (interval > LongestLikelyInterval)
  {
    std::ostringstream text;
    text << "Set 'Sampling rate'. Slicer drops a file's units, so the volume's spacing is read as " << interval
         << " us. If it is in ns, the rate is " << 1e3 / interval << " MHz.";
    warnings.push_back(text.str());
  }
}

/** Warns of a picked volume that has the image's pixels, but is centred while the image is not. */
void
ReviewPlace(const Form & form, const OwnField & field, const std::string & path, Warnings & warnings)
{
  const std::optional<VolumeHeader> picked = VolumeHeader::Read(path);
  const std::optional<VolumeHeader> image = picked ? VolumeHeader::Read(form.outputVolume) : std::nullopt;
  if (image && picked->IsCentred() && !image->IsCentred() && picked->sizes[0] == image->sizes[0] &&
      picked->sizes[1] == image->sizes[1])
  {
    warnings.push_back(std::string("Load '") + field.label +
                       "' without centring it. It has the image's size, but does not lie over it.");
  }
}
} // namespace

void
Form::Take(const Command::Option & option, const std::string & value)
{
  using Kind = Command::Option::Kind;
  const bool numeric = option.kind == Kind::Number || option.kind == Kind::Integer || option.name == "size" ||
                       option.name == "spacing" || option.name == "detector-count";
  const bool untouched = value.empty() || (option.kind == Kind::Choice && value == NoChoice) ||
                         (numeric && value.find_first_not_of("0.,-") == std::string::npos);
  if (!untouched)
  {
    options[option.name] = value;
  }
}

std::vector<std::string>
Form::Translate(Command & command) const
{
  command.AddInput(scanFile.empty() ? inputVolume : scanFile);
  command.AddOutput(outputVolume);
  command.SetSpeedOutput(foundSpeeds);
  command.SetWriteVolumes(true);
  for (const auto & [name, value] : options)
  {
    command.SetOption(name, value);
  }
  Warnings warnings;
  SettleStartTime(*this, command, warnings);
  Pick(*this, BodyVolume, bodyVolume, "body", command, warnings);
  Pick(*this, SpeedMapVolume, speedMapVolume, "speed-map", command, warnings);
  return warnings;
}

std::vector<std::string>
Form::Review(const Command & command) const
{
  Warnings warnings;
  ReviewWave(*this, command, warnings);
  ReviewRate(*this, warnings);
  ReviewPlace(*this, BodyVolume, bodyVolume, warnings);
  ReviewPlace(*this, SpeedMapVolume, speedMapVolume, warnings);
  return warnings;
}
} // namespace slicer
