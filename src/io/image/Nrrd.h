// NRRD, as http://teem.sourceforge.net/nrrd/format.html defines it. ITK's reader is not used: it reads a stack whole,
// passes over units, and refuses slices in space. Nor is NrrdIO, the library below it: a long line or number ends the
// program, it opens any file that a header names, it lacks bzip2, and it refuses headers that other programs write,
// such as pynrrd's with `units` beside vectors.
#pragma once

#include "io/image/FileAxes.h"

#include <map>
#include <string_view>

namespace itk::pat
{
class NrrdHeader
{
public:
  explicit NrrdHeader(const std::string & file);

  /** The name is in lower case and without spaces. Empty if the field is missing. */
  [[nodiscard]] std::string_view
  Field(const std::string & name) const;

  /** A field's words, quoted texts or vectors: `count` of them, which are empty if the field is missing. */
  [[nodiscard]] std::vector<std::string_view>
  Items(const std::string & name, std::size_t count) const;

  [[nodiscard]] Sizes
  AxisSizes() const;

  /** The paths of the files that hold the pixels; none if they follow the header. */
  [[nodiscard]] std::vector<std::string>
  DataFiles() const;

  [[noreturn]] void
  Reject(const std::string & name) const;

  std::string                        path;
  std::map<std::string, std::string> keys;    /**< The writer's own, as in "key:=value". */
  std::uint64_t                      end = 0; /**< Where the header ends. */

private:
  std::map<std::string, std::string> m_Fields;
  std::vector<std::string>           m_Listed;
};

struct NrrdAxes
{
  FileAxes                 axes;                /**< With lists last, wherever the file has them. */
  bool                     interleaved = false; /**< A list is stored faster than another axis. */
  std::vector<std::string> warnings{};
};

NrrdAxes
ReadNrrdAxes(const NrrdHeader & header);

ArrayPointer
OpenNrrd(const NrrdHeader & header);
} // namespace itk::pat
