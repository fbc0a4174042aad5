// The text headers of MetaImage files, and the files that the headers of images name.
#pragma once

#include "io/array/Array.h"

#include <map>
#include <string_view>

namespace itk::pat
{
/** In lower case and without spaces. */
std::string
CanonicalKey(std::string_view key);

/** What ITK's reader does not tell about a MetaImage file. */
struct MetaHeader
{
  explicit MetaHeader(const std::string & file);

  /** The value of a line such as "ElementDataFile = x.raw"; empty if there is none. */
  [[nodiscard]] std::string
  Field(std::string_view key) const;

  [[nodiscard]] bool
  IsTrue(std::string_view key) const;

  /** The paths of the files that hold the pixels; none if they follow the header. */
  [[nodiscard]] std::vector<std::string>
  DataFiles() const;

  std::string                        path;
  std::map<std::string, std::string> fields;
  std::uint64_t                      end = 0;
};

/** The path of the one file that a header names, or the paths for a series such as "a%03d.raw 1 40 1". It refuses a
 * file that is missing or outside the header's folder. */
std::vector<std::string>
FilesOfPattern(const std::string & header, std::string_view text);

/** The first file that holds an image file's pixels if they lie beside it, else the file itself. */
std::string
PixelFileOf(const std::string & path);
} // namespace itk::pat
