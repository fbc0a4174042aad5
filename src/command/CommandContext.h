// What every command works with: its options, inputs and outputs, its messages and its progress.
#pragma once

#include "command/Findings.h"
#include "command/Observation.h"
#include "command/Options.h"
#include "core/Enums.h"
#include "core/Grids.h"
#include "core/Sizes.h"
#include "itkArrayFileReader.h"
#include "itkOutputStaging.h"

#include <set>
#include <variant>

namespace itk::pat
{
using Traces = Image<float, 2>;

/** Calls a generic function with the dimension as a compile-time constant. */
template <typename TFunction>
auto
WithDimension(unsigned dimension, const TFunction & function)
{
  if (dimension == 2)
  {
    return function(std::integral_constant<unsigned, 2>());
  }
  return function(std::integral_constant<unsigned, 3>());
}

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
  void
  Warn(const std::vector<std::string> & messages);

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

  /** Marks a file as one that no output may replace. It returns the path. */
  const std::string &
  Reads(const std::string & path);

  /** A reader for a file, or for an array that has this name in messages. Pass its warnings on. */
  ArrayFileReader::Pointer
  Open(const Input & input, const std::string & name = "The array");

  /** Gives read(reader) for the file or the array of an option, and passes the warnings on. */
  template <typename TRead>
  auto
  ReadOption(Flag flag, const TRead & read)
  {
    const PhotoacousticArrayView * array = options.Array(flag);
    const auto                     reader =
      Open(array != nullptr ? Input(*array) : Input(options.String(flag)), Text("The array for ", flag));
    auto value = read(*reader);
    Warn(reader->GetWarnings());
    return value;
  }

  /** Tells a reader what --dataset and the --raw flags ask for. */
  template <typename TReader>
  void
  PickArray(TReader & reader) const
  {
    reader.SetDataset(options.String(Flag::Dataset));
    reader.SetRawLayout(options.String(Flag::RawType),
                        options.Counts(Flag::RawShape, 4),
                        options.Integer(Flag::RawOffset, 0).value_or(0));
  }

  void
  RequireOutput() const;

  Command                                                                  command;
  Options                                                                  options;
  std::vector<Input>                                                       inputs;
  std::vector<std::string>                                                 outputs;
  std::string                                                              speedOutput;
  bool                                                                     keepResult = false;
  bool                                                                     writeVolumes = false;
  std::function<void(PhotoacousticCommand::Severity, const std::string &)> onMessage;
  PhotoacousticCommand::ProgressCallback                                   onProgress;

  std::unique_ptr<OutputStaging> staging;
  Findings                       findings;
  std::vector<ScanRemark>        remarks;
  std::vector<std::string>       warnings;
  std::set<std::string>          notes;
  PhotoacousticArray             result;
};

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
