// What every command works with: its options, inputs and outputs, its messages and its progress.
#pragma once

#include "command/Findings.h"
#include "command/Observation.h"
#include "command/Options.h"
#include "core/Enums.h"
#include "core/Grids.h"
#include "io/Formats.h"
#include "io/image/ImageSink.h"

#include <set>
#include <variant>

namespace itk
{
class ProcessObject;
}

namespace itk::pat
{
using Axes = std::vector<PhotoacousticArray::Axis>;

/** Throws ProcessAborted if the caller wants to stop. */
void
ReportOrAbort(const PhotoacousticCommand::ProgressCallback & callback, double fraction);

/** What a command is given, and what it gives back. */
struct CommandContext
{
  using Input = std::variant<std::string, PhotoacousticArrayView>;

  explicit CommandContext(Command chosen)
    : command(chosen)
    , options(chosen)
  {}

  /** Each says a thing only once. */
  void
  Note(const std::string & message);
  void
  Warn(const std::string & message);

  /** Warns of those of the options that were given, because they do nothing `when`. */
  void
  WarnIdle(std::initializer_list<Flag> flags, const std::string & when);

  void
  Progress(double fraction) const
  {
    ReportOrAbort(onProgress, fraction);
  }

  /** Updates a filter on the command's threads, with its progress filling a span of the command's. */
  void
  Update(ProcessObject & filter, double from, double to) const;

  void
  UseThreads(ProcessObject & filter) const;

  /** Marks a file, and its pixel file if it has one, as input. It returns the path. */
  const std::string &
  Reads(const std::string & path);

  /** The array that an input, or an option, gives or names. */
  ArrayPointer
  Open(const Input & input, const ArrayRequest & request, const std::string & name);
  ArrayPointer
  OpenOption(Flag option, const ArrayRequest & request = {});

  /** What --dataset and the --raw flags ask for. */
  [[nodiscard]] ArrayRequest
  Request() const;

  void
  RequireOutput() const;

  /** A sink that fills `result`, whose axes are these. */
  std::unique_ptr<ImageSink>
  KeepAs(Axes axes);

  Command                                                                  command;
  Options                                                                  options;
  std::vector<Input>                                                       inputs;
  std::vector<std::string>                                                 outputs;
  std::string                                                              speedOutput;
  bool                                                                     keepResult = false;
  bool                                                                     writeVolumes = false;
  std::function<void(PhotoacousticCommand::Severity, const std::string &)> onMessage;
  PhotoacousticCommand::ProgressCallback                                   onProgress;

  std::unique_ptr<Staging> staging;
  Findings                 findings;
  std::vector<std::string> warnings;
  std::set<std::string>    notes;
  PhotoacousticArray       result;

  std::vector<double> responseOfScanner; /**< The impulse response that the input brings, if it is to be used. */
};

/** The axes of an image as an array: z if it has one, y, x. The grid is not turned. */
Axes
ImageAxes(const Grid & grid);

/** The axes of wave data as an array. */
Axes
TraceAxes(std::size_t detectors, const SampleTimes & time);

void
Reconstruct(CommandContext & context);
void
PlanReconstruction(CommandContext & context);
void
Simulate(CommandContext & context);
void
Describe(CommandContext & context);
void
ReadWaves(CommandContext & context);
void
PlanReading(CommandContext & context);
void
CompareImages(CommandContext & context);
void
AnalyseBasis(CommandContext & context);
void
Focus(CommandContext & context);
void
Unmix(CommandContext & context);
std::unique_ptr<PhotoacousticCommand::Operator>
PlanOperator(CommandContext & context);
} // namespace itk::pat
