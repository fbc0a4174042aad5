#include "command/ReadingOptions.h"

#include "command/MediumOptions.h"

namespace itk::pat
{
namespace
{
void
ChoosePoses(const Options & options, WaveDataFileReader & reader)
{
  if (!options.IsDefault(Flag::Poses))
  {
    reader.SetJoinPoses(options.String(Flag::Poses) == "join");
    return;
  }
  // Detectors that the options place, and frames that they pick from a single image, are those of the measurements.
  const WaveDataInformation & file = reader.ReadInformation();
  const bool listsAll = options.Has(Flag::Detectors) && reader.GetNumberOfDetectors() == file.numberOfDetectors;
  if (file.numberOfPoses > 1 &&
      ((PlacesDetectors(options) && !listsAll) || (options.Has(Flag::Frame) && file.numberOfFrames == 1)))
  {
    reader.SetJoinPoses(false);
  }
}

/** Energies for the chosen sinograms, or the chosen wavelengths, as a list for the whole file. Others pass unchanged.
 */
std::vector<double>
ForWholeFile(const std::vector<double> & given,
             const Sizes &               frames,
             const Sizes &               wavelengths,
             const WaveDataInformation & file)
{
  const std::size_t count = given.size();
  const bool fitsFile = count == file.numberOfFrames * file.numberOfWavelengths || count == file.numberOfWavelengths;
  if (fitsFile || file.numberOfPoses > 1 ||
      (count != frames.size() * wavelengths.size() && count != wavelengths.size()))
  {
    return given;
  }
  std::vector<double> all(file.numberOfFrames * file.numberOfWavelengths, 1.0);
  for (std::size_t n = 0; n < frames.size() * wavelengths.size(); ++n)
  {
    all[frames[n / wavelengths.size()] * file.numberOfWavelengths + wavelengths[n % wavelengths.size()]] =
      given[n % count];
  }
  return all;
}
} // namespace

bool
PlacesDetectors(const Options & options)
{
  return !options.Given({ Flag::Ring, Flag::Line, Flag::Plane, Flag::Sphere, Flag::Hemisphere, Flag::Detectors })
            .empty();
}

void
SetUpReader(CommandContext & context, const ScanSetup & setup, WaveDataFileReader & reader)
{
  const Options & options = context.options;
  if (const auto * path = std::get_if<std::string>(context.inputs.data()))
  {
    reader.SetFileName(context.Reads(*path));
  }
  else
  {
    reader.SetArray(std::get<PhotoacousticArrayView>(context.inputs[0]));
  }
  const ArrayRequest request = context.Request();
  reader.SetDataset(request.dataset);
  reader.SetRawLayout(request.rawType, request.rawShape, request.rawOffset);
  reader.SetTimeAxis(options.Choice(Flag::TimeAxis, TimeAxis::Automatic, { TimeAxis::First, TimeAxis::Last }));
  reader.SetNumberOfDetectors(setup.KnownDetectorCount());
  reader.SetRaster(options.Has(Flag::Plane));
  if (const std::vector<std::size_t> counts = options.Counts(Flag::DetectorCount, 2);
      counts.size() == 2 && !options.Has(Flag::Plane))
  {
    reader.SetNumberOfDetectorsPerRow(counts[0]);
  }
  reader.SetUndoGains(!options.IsDefault(Flag::Gains));
  reader.SetSamplingRate(options.Positive(Flag::SamplingRate, Quantity::Rate).value_or(0.0));
  reader.SetDemodulationFrequency(options.Positive(Flag::Demodulation, Quantity::Rate).value_or(0.0));
  if (options.Has(Flag::Demodulation) && SoughtBy(context).startTime)
  {
    options.Reject(Flag::Demodulation,
                   "a delay cannot be found from IQ data, since it turns their carrier too. Give --start-time");
  }
  ChoosePoses(options, reader);
  for (const std::string & companion : reader.ReadInformation().companionFiles)
  {
    context.Reads(companion);
  }
}

void
FollowRowsOfTable(const DetectorGeometry & table, WaveDataFileReader & reader)
{
  // A row ends where the step from one detector to the next no longer goes on in the same direction.
  const auto  step = [&table](std::size_t i) { return table.GetPosition(i) - table.GetPosition(i - 1); };
  std::size_t length = 2;
  while (length < table.GetNumberOfDetectors() && step(length) * step(1) > 0.5 * step(1).GetSquaredNorm())
  {
    ++length;
  }
  if (const auto [columns, rows] = reader.ReadInformation().rasterSize; length == rows && length != columns)
  {
    reader.SetNumberOfDetectorsPerRow(length);
  }
}

void
TakeResponseOfScanner(CommandContext & context, WaveDataFileReader & reader)
{
  const bool images = context.command == Command::Reconstruct || context.command == Command::Focus;
  const bool wanted = images && context.options.Given({ Flag::Transducer, Flag::ImpulseResponse }).empty();
  const TransducerModel::Pointer transducer = wanted ? reader.ReadTransducer() : nullptr;
  context.responseOfScanner = transducer ? transducer->GetImpulseResponse() : std::vector<double>();
}

std::vector<double>
NameWavelengths(const Options & options, const WaveDataInformation & file)
{
  std::vector<double> given = options.PositiveList(Flag::Nm);
  if (given.empty())
  {
    return file.wavelengths.size() == file.numberOfWavelengths ? file.wavelengths : given;
  }
  const bool asFrames = file.numberOfWavelengths == 1 && file.numberOfFrames % given.size() == 0;
  if (given.size() != file.numberOfWavelengths && !asFrames)
  {
    options.Reject(
      Flag::Nm,
      Text("the wave data have ", file.numberOfFrames, " frame(s) of ", file.numberOfWavelengths, " wavelength(s)"));
  }
  return given;
}

bool
DividesByDefault(const Options & options, const WaveDataInformation & file)
{
  // PATATO's files once opened as bare arrays, for which the flags had to give the detectors and the rate.
  const bool asBareArray = PlacesDetectors(options) && options.Has(Flag::SamplingRate);
  return file.format == "iThera MSOT" || (file.format == "PATATO" && !asBareArray);
}

void
ChoosePulseEnergies(CommandContext &     context,
                    const Sizes &        frames,
                    const Sizes &        wavelengths,
                    WaveDataFileReader & reader)
{
  const Options &             options = context.options;
  const std::string           word = Lower(Trim(options.String(Flag::PulseEnergy)));
  const WaveDataInformation & file = reader.ReadInformation();
  if (context.command != Command::Reconstruct || word == "none")
  {
    return;
  }
  if (!word.empty() && word != "auto")
  {
    reader.SetPulseEnergies(ForWholeFile(options.PositiveList(Flag::PulseEnergy), frames, wavelengths, file));
  }
  else if (IsAmong(WaveDataInformation::PulseEnergiesField, file.notApplied))
  {
    reader.SetDivideByPulseEnergy(word == "auto" || DividesByDefault(options, file));
  }
  else if (word == "auto")
  {
    context.Note("Note: the wave data come without pulse energies, so they keep their scale.");
  }
}
} // namespace itk::pat
