// iThera's MSOT scans: XML in Scan.msot, the traces in Scan.bin, and the impulse response in Scan.irf or in the XML.
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"
#include "io/scanner/MsotXml.h"
#include "io/scanner/ScannerFormats.h"
#include "io/scanner/SliceScanner.h"
#include "itk/Convert.h"
#include "itkPhotoacousticInputError.h"

#include <algorithm>
#include <filesystem>
#include <fstream>

namespace itk::pat
{
namespace
{
namespace fs = std::filesystem;

/** A pulse's wavelength is the planned one to within this, in nm. */
constexpr double WavelengthTolerance = 1.0;

/** A hundred times as long as the scanner's responses. */
constexpr std::uint64_t MostResponseBytes = 2'000'000;

/** The files of a folder with this extension in any letter case, in order. Hidden ones, as macOS leaves, do not count.
 */
std::vector<fs::path>
FilesIn(const fs::path & folder, const std::string & extension)
{
  std::vector<fs::path> files;
  std::error_code       error;
  for (fs::directory_iterator entry(folder.empty() ? "." : folder, error), end; !error && entry != end;
       entry.increment(error))
  {
    const fs::path name = entry->path().filename();
    if (Extension(name.string()) == extension && !StartsWith(name.string(), "._"))
    {
      files.push_back(folder / name);
    }
  }
  std::sort(files.begin(), files.end());
  return files;
}

bool
Exists(const std::string & path)
{
  std::error_code error;
  return fs::exists(path, error);
}

/** The file of the same name and another extension, which need not exist. No name is ever taken from the XML. */
std::string
Companion(const fs::path & file, const std::string & extension)
{
  std::string expected = fs::path(file).replace_extension(extension).string();
  for (const fs::path & other : Exists(expected) ? std::vector<fs::path>() : FilesIn(file.parent_path(), extension))
  {
    if (Lower(other.stem().string()) == Lower(file.stem().string()))
    {
      return other.string();
    }
  }
  return expected;
}

std::string
XmlFileOf(const std::string & path)
{
  if (std::error_code error; !fs::is_directory(path, error))
  {
    return Extension(path) == ".msot" ? path : Companion(path, ".msot");
  }
  const std::vector<fs::path> files = FilesIn(path, ".msot");
  if (files.size() > 1)
  {
    Refuse("The folder ",
           Named(path),
           " holds ",
           files.size(),
           " MSOT scans. Name one, such as ",
           Named(files[0].string()),
           ".");
  }
  return files.at(0).string();
}

void
RequireWavelengthsInTurn(const MsotDescription & scan, const std::string & xml)
{
  for (std::size_t n = 0; n < scan.pulses.wavelengths.size(); ++n)
  {
    const double planned = scan.wavelengths[n % scan.wavelengths.size()];
    if (std::abs(scan.pulses.wavelengths[n] - planned) > WavelengthTolerance)
    {
      Refuse("The XML in ",
             Named(xml),
             " disagrees with itself: pulse ",
             n + 1,
             " has the wavelength ",
             scan.pulses.wavelengths[n],
             " nm, where its WAVELENGTHS in turn give ",
             planned,
             " nm.");
    }
  }
}

/** The number of whole frames. It refuses data whose size does not fit the XML, and warns of an incomplete frame. */
std::size_t
CountFrames(const MsotDescription & scan,
            const std::string &     xml,
            const std::string &     data,
            WaveDataInformation &   information)
{
  const std::size_t wavelengths = scan.wavelengths.size();
  const std::size_t pulses = scan.pulses.wavelengths.size();
  const std::size_t frames = pulses / wavelengths;
  if (frames == 0)
  {
    Refuse("The scan ",
           Named(xml),
           " was stopped before its first frame was complete: it has pulses for ",
           pulses,
           " of its ",
           wavelengths,
           " wavelengths.");
  }
  const double pulseBytes = sizeof(std::uint16_t) * ValueCount({ scan.positions.size(), scan.samples });
  const auto   bytes = static_cast<double>(InputSize(data));
  const double stored = bytes / pulseBytes;
  const auto   whole = static_cast<double>(frames * wavelengths);
  // A scan that was stopped may end anywhere in its last pulse, or have pulses that the XML did not get to list.
  const bool stopped = pulses > frames * wavelengths && stored <= static_cast<double>(pulses + 1);
  const bool unlisted = stored == std::floor(stored) && stored < whole + static_cast<double>(wavelengths);
  if (stored < whole || !(stopped || unlisted))
  {
    Refuse(Named(data),
           stored < whole ? " is cut short, or its XML disagrees with it"
                          : " is longer than its XML says, so the two disagree",
           ": ",
           Named(xml),
           " lists ",
           pulses,
           " pulses of ",
           scan.positions.size(),
           " detectors and ",
           scan.samples,
           " samples, which take ",
           ExactText(static_cast<double>(pulses) * pulseBytes),
           " bytes, but it has ",
           ExactText(bytes),
           ". Copy the scan again.");
  }
  if (stopped || stored > whole)
  {
    Warn(information,
         Concern::IncompleteFrame,
         Text("The scan was stopped in its frame ", frames, ", which is incomplete and is dropped."));
  }
  return frames;
}

/** Pulses as [frame, wavelength, detector, time], from a file that has them in another order. */
class PlacedPulses : public Array
{
public:
  /** `stored` is [pulse, detector, time], and `places` are its pulses as [frame][wavelength]. */
  PlacedPulses(ArrayPointer stored, Sizes places, std::size_t wavelengths)
    : Array(*stored)
    , m_Stored(std::move(stored))
    , m_Places(std::move(places))
  {
    shape = { m_Places.size() / wavelengths, wavelengths, shape[1], shape[2] };
  }

  void
  Read(const Sizes & first, const Sizes & size, double * values) override
  {
    for (std::size_t frame = first[0]; frame < first[0] + size[0]; ++frame)
    {
      for (std::size_t wavelength = first[1]; wavelength < first[1] + size[1]; ++wavelength)
      {
        m_Stored->Read(
          { m_Places[frame * shape[1] + wavelength], first[2], first[3] }, { 1, size[2], size[3] }, values);
        values += size[2] * size[3];
      }
    }
  }

private:
  ArrayPointer m_Stored;
  Sizes        m_Places;
};

/** Each pulse is read from the place that its IDOffset names. */
ArrayPointer
OpenPulses(const MsotDescription & scan,
           const std::string &     data,
           std::size_t             frames,
           WaveDataInformation &   information)
{
  const NumberType  type = *NumberType::Parse("<u2");
  const std::size_t wavelengths = scan.wavelengths.size();
  const std::size_t detectors = scan.positions.size();
  const std::size_t stored = InputSize(data) / (type.bytes * detectors * scan.samples);

  Sizes             places;
  std::vector<bool> taken(stored);
  bool              inTurn = true;
  for (std::size_t n = 0; n < frames * wavelengths; ++n)
  {
    const double      stated = scan.pulses.places[n];
    const std::size_t place = std::isnan(stated) ? n : AsCount(stated).value_or(stored);
    if (place >= stored || taken[place])
    {
      Warn(information,
           Concern::DoubtfulFile,
           Text("The IDOffset of pulse ",
                n + 1,
                " names no place of its own in ",
                Named(data),
                ", so the pulses are read in the order of the XML."));
      inTurn = true;
      break;
    }
    taken[place] = true;
    places.push_back(place);
    inTurn = inTurn && place == n;
  }
  if (inTurn)
  {
    return OpenStrided(data, 0, type, { frames, wavelengths, detectors, scan.samples });
  }
  return std::make_unique<PlacedPulses>(
    OpenStrided(data, 0, type, { stored, detectors, scan.samples }), std::move(places), wavelengths);
}

void
ReadResponse(const MsotDescription & scan, const std::string & xml, WaveDataInformation & information)
{
  const std::string file = Companion(xml, ".irf");
  const bool        apart = Exists(file);
  if (!apart && scan.response == "")
  {
    information.impulseResponseFault =
      Text("The impulse response ", Named(file), " is missing, and ", Named(xml), " holds none.");
    return;
  }
  std::optional<std::string> bytes = scan.response;
  if (apart)
  {
    information.companionFiles.push_back(file);
    try
    {
      bytes = ReadBytes(file, MostResponseBytes + 1);
    }
    catch (const PhotoacousticInputError & error)
    {
      information.impulseResponseFault = error.GetDescription();
      return;
    }
  }
  const std::string where = Named(apart ? file : xml);
  if (!bytes || bytes->size() % sizeof(double) != 0)
  {
    information.impulseResponseFault = "The impulse response in " + where + " is cut short or damaged.";
    return;
  }
  std::vector<double> response(bytes->size() / sizeof(double));
  NumberType::Parse("<f8")->Convert(bytes->data(), sizeof(double), response.size(), response.data());
  TakeImpulseResponse(std::move(response), where, scan.samples, information);
}
} // namespace

bool
IsMsot(const std::string & path)
{
  if (std::error_code error; fs::is_directory(path, error))
  {
    return !FilesIn(path, ".msot").empty();
  }
  return Extension(path) == ".msot" || (Extension(path) == ".bin" && Exists(Companion(path, ".msot")));
}

StoredScan
OpenMsot(const std::string & path, const ArrayRequest & /*request*/)
{
  const std::string xml = XmlFileOf(path);
  InputSize(xml); // it refuses what cannot be read
  std::ifstream         stream(xml, std::ios::binary);
  const MsotDescription description = ParseMsot(stream, Named(xml));
  RequireWavelengthsInTurn(description, xml);

  const std::string data = Companion(xml, ".bin");
  if (!Exists(data))
  {
    Refuse(
      "The wave data of ", Named(xml), " are missing: ", Named(data), " does not exist. Copy the scan's whole folder.");
  }
  StoredScan            scan{ nullptr, {}, AxisOrder::FramesFirst };
  WaveDataInformation & information = scan.information;
  const std::size_t     frames = CountFrames(description, xml, data, information);
  const std::size_t     wavelengths = description.wavelengths.size();
  scan.array = OpenPulses(description, data, frames, information);

  information.format = "iThera MSOT";
  information.companionFiles = { xml, data };
  information.samplingRate = description.samplingRate;
  information.wavelengths = description.wavelengths;
  information.positions = ToPoints(description.positions);
  if (description.triggerDelay != 0.0)
  {
    information.notApplied.push_back(Text("a trigger delay of ", description.triggerDelay, " steps (--start-time)"));
  }
  TakePulses(description.pulses, frames, wavelengths, information);
  ReadResponse(description, xml, information);
  return scan;
}
} // namespace itk::pat
