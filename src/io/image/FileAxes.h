// What an image file says about its axes, in the file's order: the fastest first.
#pragma once

#include "io/array/Array.h"

namespace itk::pat
{
struct FileAxis
{
  std::size_t         size = 1;
  double              spacing = 0.0; /**< In mm or microseconds; 0 if the file does not say. */
  double              origin = 0.0;  /**< Of the first three axes: x, y and z of the first pixel. */
  std::optional<Vec3> direction{};
  AxisKind            kind = AxisKind::Unknown;
  bool                hasTimeUnit = false;
};

using FileAxes = std::vector<FileAxis>;

/** True if points this many microseconds apart are the samples of a trace, rather than frames. */
bool
IsSamplingInterval(double microseconds);

/** If the first two axes leave the x-y plane, this adds a third of one pixel, so that their place in space is kept. */
void
EmbedSlice(FileAxes & axes, double z);

Sizes
ShapeOf(const FileAxes & axes);

/** Gives an array of that shape its grid, unless the file states none, and the kinds of its axes. */
void
SetAxes(Array & array, const FileAxes & axes);

/** A number in a header as a size or an offset; nothing unless it is whole, not negative, and exact in a double. */
std::optional<std::size_t>
AsCount(std::optional<double> number);

[[noreturn]] void
RefuseHeader(const std::string & path, const std::string & cause);

[[noreturn]] void
RefuseTooSmall(const std::string & path, const Sizes & shape);

[[noreturn]] void
RefuseComponents(const std::string & path, const std::string & each);
} // namespace itk::pat
