// How the pixels of a NRRD file are encoded, and where they lie.
#include "io/image/Nrrd.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "io/array/Chunks.h"
#include "io/file/Files.h"
#include "io/image/Picture.h"

#include <algorithm>
#include <fstream>
#include <limits>

namespace itk::pat
{
namespace
{
Encoding
EncodingOf(const NrrdHeader & header)
{
  const std::map<std::string, Encoding> encodings{ { "raw", Encoding::Raw },    { "txt", Encoding::Text },
                                                   { "text", Encoding::Text },  { "ascii", Encoding::Text },
                                                   { "hex", Encoding::Hex },    { "gz", Encoding::Gzip },
                                                   { "gzip", Encoding::Gzip },  { "bz2", Encoding::Bzip2 },
                                                   { "bzip2", Encoding::Bzip2 } };
  const auto                            found = encodings.find(Lower(header.Field("encoding")));
  if (found == encodings.end())
  {
    header.Reject("encoding");
  }
  return found->second;
}

/** From C's "unsigned short int", "ushort", "uint16_t" and the like. */
NumberType
NrrdType(const NrrdHeader & header, Encoding encoding)
{
  const std::string name = Lower(header.Field("type"));
  const auto        has = [&](const char * word) { return name.find(word) != std::string::npos; };
  const bool        floating = name == "float" || name == "double";
  int               bytes = name == "float" || has("int") ? 4 : 0;
  bytes = has("char") || has("int8") ? 1 : bytes;
  bytes = has("short") || has("int16") ? 2 : bytes;
  bytes = has("long long") || has("longlong") || has("int64") || name == "double" ? 8 : bytes;
  if (bytes == 0)
  {
    header.Reject("type");
  }
  const std::string endian = Lower(header.Field("endian"));
  if (encoding != Encoding::Text && bytes > 1 && endian != "little" && endian != "big")
  {
    header.Reject("endian");
  }
  return *NumberType::Parse(Text(endian == "big" ? '>' : '<', floating ? 'f' : (name[0] == 'u' ? 'u' : 'i'), bytes));
}

/** 0 if the field is missing. */
std::size_t
SkipOf(const NrrdHeader & header, const std::string & field)
{
  const std::optional<std::size_t> count = header.Field(field).empty() ? 0 : AsCount(ParseNumber(header.Field(field)));
  if (!count)
  {
    header.Reject(field);
  }
  return *count;
}

std::vector<PixelFile>
LocatePixels(const NrrdHeader & header, Encoding encoding, const NumberType & type)
{
  std::vector<std::string> paths = header.DataFiles();
  const std::uint64_t      first = paths.empty() ? header.end : 0;
  paths.resize(std::max<std::size_t>(paths.size(), 1), header.path);
  const double values = ValueCount(header.AxisSizes()) / static_cast<double>(paths.size());
  if (values != std::floor(values))
  {
    header.Reject("datafile");
  }
  const bool             atEnd = encoding == Encoding::Raw && header.Field("byteskip") == "-1";
  std::vector<PixelFile> files;
  for (const std::string & path : paths)
  {
    std::uint64_t start = first;
    std::ifstream stream(path, std::ios::binary);
    stream.seekg(static_cast<std::streamoff>(start));
    for (std::size_t lines = SkipOf(header, "lineskip"); lines > 0 && stream.good(); --lines)
    {
      start += stream.ignore(std::numeric_limits<std::streamsize>::max(), '\n').gcount();
    }
    const double spare =
      static_cast<double>(InputSize(path)) - static_cast<double>(start) - values * static_cast<double>(type.bytes);
    files.push_back(
      { path, start, atEnd ? static_cast<std::size_t>(std::max(spare, 0.0)) : SkipOf(header, "byteskip") });
  }
  return files;
}
} // namespace

ArrayPointer
OpenNrrd(const NrrdHeader & header)
{
  const NrrdAxes   stated = ReadNrrdAxes(header);
  const Encoding   encoding = EncodingOf(header);
  const NumberType type = NrrdType(header, encoding);
  ArrayPointer     array = OpenPixels(LocatePixels(header, encoding, type), encoding, type, stated.axes);
  if (stated.interleaved) // then all frames form one chunk
  {
    array->readsInSlabs = false;
    Sizes chunk(array->shape.size(), 1);
    chunk[0] = array->shape[0];
    array = UnpackChunksOnce(std::move(array), chunk, false);
  }
  array->name = Named(header.path);
  array->format = "Nrrd";
  array->warnings = stated.warnings;
  const auto textOf = [&keys = header.keys](const std::string & key) {
    return keys.count(key) != 0 ? keys.at(key) : "";
  };
  array->wave = textOf(WaveKey);
  array->labels = Labels::Read(textOf);
  return array;
}
} // namespace itk::pat
