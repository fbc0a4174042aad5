// From the options to the settings of the reader of wave data.
#include "command/FrameSource.h"
#include "command/MediumOptions.h"
#include "core/PulseLists.h"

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
  context.PickArray(reader);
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
  if (const std::optional<double> start = options.Number(Flag::StartTime, Quantity::Time))
  {
    reader.SetStartTime(*start);
  }
  reader.SetNanometres(options.PositiveList(Flag::Nm));
  reader.SetDivideByPulseEnergy(false); // until the options and the file have said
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

/** A list may also be one for the chosen frames and wavelengths alone. */
void
ChoosePulseEnergies(CommandContext & context, const StackReader & stack)
{
  const Options &             options = context.options;
  WaveDataFileReader &        reader = *stack.GetFrameReader();
  const WaveDataInformation & file = reader.ReadInformation();
  const std::string           word = Lower(Trim(options.String(Flag::PulseEnergy)));
  if (!word.empty() && word != "auto" && word != "none")
  {
    const std::vector<double> given = options.PositiveList(Flag::PulseEnergy);
    const StackAxis frames{ file.numberOfFrames, false, { stack.GetFrames().begin(), stack.GetFrames().end() } };
    const StackAxis wavelengths{ file.numberOfWavelengths,
                                 true,
                                 { stack.GetWavelengths().begin(), stack.GetWavelengths().end() } };
    // Joined poses have a pulse each, which only the reader can count.
    reader.SetPulseEnergies(file.numberOfPoses > 1 ? given : SpreadEnergies(given, { frames, wavelengths }));
  }
  else if (file.hasPulseEnergies)
  {
    reader.SetDivideByPulseEnergy(word.empty() ? DividesByDefault(options, file) : word == "auto");
  }
  else if (word == "auto")
  {
    context.Note("Note: the wave data come without pulse energies, so they keep their scale.");
  }
}
} // namespace

bool
DividesByDefault(const Options & options, const WaveDataInformation & file)
{
  // Dividing changes an image's scale. PATATO's files once opened as bare arrays, for which the flags had to give the
  // detectors and the rate, and such calls keep their scale.
  const bool asBareArray = file.format == "PATATO" && PlacesDetectors(options) && options.Has(Flag::SamplingRate);
  return file.usuallyDivided && !asBareArray;
}

void
OpenWaves(CommandContext & context, ScanSetup & setup, StackReader & reader)
{
  WaveDataFileReader & frameReader = *reader.GetFrameReader();
  SetUpReader(context, setup, frameReader);
  setup.Settle(frameReader);

  const Sizes frames = context.options.Indices(Flag::Frame, frameReader.ReadNumberOfFrames());
  const Sizes wavelengths = context.options.Indices(Flag::Wavelength, frameReader.ReadNumberOfWavelengths());
  reader.SetFrames({ frames.begin(), frames.end() });
  reader.SetWavelengths({ wavelengths.begin(), wavelengths.end() });
  if (context.command == Command::Reconstruct || context.command == Command::Prepare)
  {
    ChoosePulseEnergies(context, reader);
  }
  reader.DescribeStack(setup.scan);
}
} // namespace itk::pat
