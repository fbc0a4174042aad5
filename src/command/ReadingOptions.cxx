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
} // namespace itk::pat
