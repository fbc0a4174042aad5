// What the header of an image file says, whatever its format: its axes, the fastest first, and where its pixels lie.
#pragma once

#include "io/array/Array.h"
#include "io/file/Unpack.h"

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
  std::size_t         stride = 0; /**< In values. It is needed only where the axes are not in their stored order. */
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

struct PixelFile
{
  std::string   path;
  std::uint64_t start = 0; /**< Of the encoded data. */
  std::uint64_t skip = 0;  /**< Bytes before the pixels. In compressed data they are counted after unpacking. */
};

/** The pixels with their grid. Each file holds an equal share. Raw ones in a single file are read in parts, and all
 * others at once. */
ArrayPointer
OpenPixels(const std::vector<PixelFile> & files, Encoding encoding, NumberType type, const FileAxes & axes);

[[noreturn]] void
RefuseHeader(const std::string & path, const std::string & cause);

[[noreturn]] void
RefuseTooSmall(const std::string & path, const Sizes & shape);

[[noreturn]] void
RefuseComponents(const std::string & path, const std::string & each);
} // namespace itk::pat
