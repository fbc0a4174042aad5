// Where a command's images and wave data go: to files, and to the array that a caller may keep.
#pragma once

#include "command/CommandContext.h"
#include "itkIncrementalStackWriter.h"

namespace itk::pat
{
using Axes = std::vector<PhotoacousticArray::Axis>;

PhotoacousticArray::Axis
EvenAxis(const char * name, const char * unit, const SampleTimes & samples);

/** The axes of an image as an array: z if it has one, y, x. The grid is not turned. */
Axes
ImageAxes(const Grid & grid);

/** Takes the images or sinograms of a stack one by one. The files appear when the command has succeeded. */
class StackOutput
{
public:
  /** It refuses files that cannot hold the stack. The scan serves .vtp, IPASC and --depth-down. */
  StackOutput(CommandContext &                 context,
              const std::vector<std::string> & fileNames,
              const StackLabels &              labels,
              const PhotoacousticScan *        scan = nullptr);

  /** For one image, in one file or in none. */
  StackOutput(CommandContext & context, const std::string & fileName, unsigned dimension);

  /** Also fills the command's result, which has these axes, if the caller keeps that. */
  void
  KeepAs(Axes axes);

  /** Lets a PNG follow --dynamic-range and --depth-down. */
  void
  FollowPictureFlags();

  /** The summary goes into the headers, after the command line. */
  void
  Add(const Grid & grid, const float * pixels, const std::string & summary);

private:
  CommandContext &                m_Context;
  IncrementalStackWriter::Pointer m_Writer = IncrementalStackWriter::New();
  bool                            m_HoldsImages;
  bool                            m_Keeps = false;
  double                          m_Missing; /**< The number of images that are still to come. */
};

/** Tells a writer of pictures what --dynamic-range and --depth-down ask for. */
template <typename TWriter>
void
SetPictureFlags(TWriter & writer, const CommandContext & context)
{
  writer.SetDynamicRange(context.options.Positive(Flag::DynamicRange).value_or(0.0));
  writer.SetDepthDown(context.options.Has(Flag::DepthDown));
  if (context.command == Command::Unmix) // images do not say where the array was
  {
    writer.SetDepthDirection(ToVector({ 0.0, 1.0, 0.0 }));
  }
}
} // namespace itk::pat
