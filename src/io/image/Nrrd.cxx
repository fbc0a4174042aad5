// The pixels of a NRRD file. Raw ones in a single file are read in parts, and all others at once.
#include "io/image/Nrrd.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/array/Chunks.h"
#include "io/array/Views.h"
#include "io/file/Files.h"
#include "io/file/Unpack.h"
#include "io/image/Picture.h"

#include <algorithm>
#include <fstream>
#include <limits>

namespace itk::pat
{
namespace
{
enum class Encoding
{
  Raw,
  Text,
  Hex,
  Gzip,
  Bzip2
};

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

/** In NumPy's spelling, from C's "unsigned short int", "ushort", "uint16_t" and the like. */
std::string
TypeOf(const NrrdHeader & header, Encoding encoding)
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
  if (encoding == Encoding::Text)
  {
    return "f8";
  }
  const std::string endian = Lower(header.Field("endian"));
  if (bytes > 1 && endian != "little" && endian != "big")
  {
    header.Reject("endian");
  }
  return Text(endian == "big" ? '>' : '<', floating ? 'f' : (name[0] == 'u' ? 'u' : 'i'), bytes);
}

/** The pixels in one file. */
struct Part
{
  Part(const NrrdHeader & header, const std::string & file, std::uint64_t first)
    : path(file)
    , start(first)
    , size(InputSize(file))
  {
    const auto count = [&](const std::string & field) {
      const std::optional<std::size_t> value =
        header.Field(field).empty() ? 0 : AsCount(ParseNumber(header.Field(field)));
      if (!value)
      {
        header.Reject(field);
      }
      return *value;
    };
    atEnd = header.Field("byteskip") == "-1";
    skip = atEnd ? 0 : count("byteskip");
    std::ifstream stream(path, std::ios::binary);
    stream.seekg(static_cast<std::streamoff>(start));
    for (std::size_t lines = count("lineskip"); lines > 0 && stream.good(); --lines)
    {
      start += stream.ignore(std::numeric_limits<std::streamsize>::max(), '\n').gcount();
    }
  }

  [[nodiscard]] std::uint64_t
  RawStart(double bytes) const
  {
    return atEnd && bytes + static_cast<double>(start) < static_cast<double>(size)
             ? size - static_cast<std::uint64_t>(bytes)
             : start + skip;
  }

  /** At most `bytes` bytes of numbers; fewer if the file ends before. */
  [[nodiscard]] std::string
  Decode(Encoding encoding, double bytes) const
  {
    if (encoding == Encoding::Gzip || encoding == Encoding::Bzip2) // here the skip is within the unpacked bytes
    {
      const Compression compression = encoding == Encoding::Gzip ? Compression::Gzip : Compression::Bzip2;
      std::string       plain = Unpack(path, start, compression, static_cast<double>(skip) + bytes);
      plain.erase(0, skip);
      return plain;
    }
    const std::string      whole = ReadBytes(path);
    const std::string_view rest = std::string_view(whole).substr(std::min(RawStart(bytes), size));
    std::string            plain(encoding == Encoding::Raw ? rest : "");
    if (encoding == Encoding::Hex)
    {
      plain = FromHex(rest);
    }
    if (encoding == Encoding::Text)
    {
      const std::vector<double> values = ParseNumbers(rest, bytes / sizeof(double), Named(path));
      plain.assign(reinterpret_cast<const char *>(values.data()), values.size() * sizeof(double));
    }
    plain.resize(static_cast<std::size_t>(std::min(static_cast<double>(plain.size()), bytes)));
    return plain;
  }

  /** Up to the first character that is neither a digit nor a blank. */
  static std::string
  FromHex(std::string_view text)
  {
    std::string digits = Lower(text.substr(0, text.find_first_not_of("0123456789abcdefABCDEF \t\r\n")));
    digits.erase(std::remove_if(digits.begin(), digits.end(), [](char c) { return c <= ' '; }), digits.end());
    const auto  value = [&](std::size_t n) { return digits[n] <= '9' ? digits[n] - '0' : digits[n] - 'a' + 10; };
    std::string bytes(digits.size() / 2, '\0');
    for (std::size_t n = 0; n < bytes.size(); ++n)
    {
      bytes[n] = static_cast<char>(16 * value(2 * n) + value(2 * n + 1));
    }
    return bytes;
  }

  std::string   path;
  std::uint64_t start;
  std::uint64_t size;
  std::uint64_t skip = 0;
  bool          atEnd = false;
};

ArrayPointer
OpenPixels(const NrrdHeader & header, const Sizes & shape)
{
  const Encoding           encoding = EncodingOf(header);
  const std::string        typeName = TypeOf(header, encoding);
  const NumberType         type = *NumberType::Parse(typeName);
  std::vector<std::string> files = header.DataFiles();
  const std::uint64_t      start = files.empty() ? header.end : 0;
  files.resize(std::max<std::size_t>(files.size(), 1), header.path);
  const double values = ValueCount(shape) / static_cast<double>(files.size());
  const double bytes = values * static_cast<double>(type.bytes);
  if (values != std::floor(values))
  {
    header.Reject("datafile");
  }
  if (encoding != Encoding::Raw && header.Field("byteskip") == "-1")
  {
    header.Reject("byteskip");
  }
  if (encoding == Encoding::Raw && files.size() == 1)
  {
    return OpenStrided(files[0], Part(header, files[0], start).RawStart(bytes), type, shape, false);
  }
  const auto plain = std::make_shared<std::string>();
  for (const std::string & file : files)
  {
    std::string part = Part(header, file, start).Decode(encoding, bytes);
    if (static_cast<double>(part.size()) < bytes)
    {
      RefuseTooSmall(file, shape);
    }
    if (plain->empty())
    {
      RequireMemory(
        bytes * static_cast<double>(files.size() - 1), "Reading " + Named(header.path), "Save it as one raw file.");
      plain->swap(part);
    }
    plain->append(part);
  }
  return OpenMemory({ plain->data(), typeName, shape }, Named(header.path), plain);
}
} // namespace

ArrayPointer
OpenNrrd(const NrrdHeader & header)
{
  const NrrdAxes    stated = ReadNrrdAxes(header);
  const Sizes       sizes = header.AxisSizes();
  const std::size_t rank = sizes.size();
  ArrayPointer      array;
  if (std::is_sorted(stated.order.begin(), stated.order.end()))
  {
    array = OpenPixels(header, ShapeOf(stated.axes));
  }
  else
  {
    // The file interleaves its frames, so they form one chunk. An axis that was added is the stored array's first.
    Sizes stored(sizes.rbegin(), sizes.rend());
    Sizes order = stated.order;
    if (stated.axes.size() > rank)
    {
      stored.insert(stored.begin(), 1);
      order.insert(order.begin() + 2, rank);
    }
    std::reverse(order.begin(), order.end());
    std::transform(order.begin(), order.end(), order.begin(), [&](std::size_t n) { return stored.size() - 1 - n; });
    array = Transposed(OpenPixels(header, stored), order);
    array->readsInSlabs = false;
    Sizes chunk(order.size(), 1);
    chunk[0] = array->shape[0];
    array = UnpackChunksOnce(std::move(array), chunk, false);
  }
  SetAxes(*array, stated.axes);
  array->name = Named(header.path);
  array->format = "Nrrd";
  array->warnings = stated.warnings;
  if (const auto wave = header.keys.find(WaveKey); wave != header.keys.end())
  {
    array->wave = wave->second;
  }
  array->labels =
    Labels::Read([&keys = header.keys](const std::string & key) { return keys.count(key) != 0 ? keys.at(key) : ""; });
  return array;
}
} // namespace itk::pat
