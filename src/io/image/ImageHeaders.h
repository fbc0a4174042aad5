// The text headers of MetaImage files, and the files that the headers of images name.
#pragma once

#include "io/array/Array.h"

#include <string_view>

namespace itk::pat
{
/** What must be known of a MetaImage file before MetaIO reads it, or what MetaIO does not tell. It prints complaints
 * about a header that has no end, opens any file that one names, and takes a spacing of 1 where none is stated. */
struct MetaHeader
{
  explicit MetaHeader(const std::string & file);

  /** The paths of the files that hold the pixels; none if they follow the header. */
  [[nodiscard]] std::vector<std::string>
  DataFiles() const;

  std::string   path;
  std::string   dataFile; /**< The text of the last field, ElementDataFile. */
  std::uint64_t end = 0;
  bool          hasSpacing = false;
};

/** The path of the one file that a header names, or the paths for a series such as "a%03d.raw 1 40 1". It refuses a
 * file that is missing or outside the header's folder. */
std::vector<std::string>
FilesOfPattern(const std::string & header, std::string_view text);

/** The first file that holds an image file's pixels if they lie beside it, else the file itself. */
std::string
PixelFileOf(const std::string & path);
} // namespace itk::pat
