#include "io/image/ImageHeaders.h"

#include "core/Refuse.h"
#include "io/file/Files.h"
#include "io/text/Text.h"
#include "itkImageIOBase.h"
#include "itkMetaDataObject.h"
#include "itk_zlib.h"

#include <algorithm>
#include <filesystem>
#include <map>

namespace itk::pat
{
namespace
{
namespace fs = std::filesystem;

std::uint64_t
UnpackedSize(const std::string & path)
{
  const std::unique_ptr<gzFile_s, int (*)(gzFile)> file(gzopen(path.c_str(), "rb"), gzclose);
  std::vector<char>                                block(1 << 16);
  std::uint64_t                                    size = 0;
  for (int count = 0; file && (count = gzread(file.get(), block.data(), static_cast<unsigned>(block.size()))) > 0;)
  {
    size += count;
  }
  return size;
}

/** The text that a NRRD or MetaImage file begins with. */
struct Header
{
  explicit Header(const std::string & path)
  {
    const std::string text = ReadBytes(path, 1 << 20);
    const bool        nrrd = StartsWith(text, "NRRD");
    for (std::size_t begin = 0; begin < text.size() && !end;)
    {
      const std::size_t      next = std::min(text.find('\n', begin), text.size());
      const std::string_view line = Trim(std::string_view(text).substr(begin, next - begin));
      const std::size_t      mark = line.find_first_of(":=");
      if (mark != std::string_view::npos && line.substr(mark, 2) != ":=") // that is a user's own key
      {
        fields[Canonical(line.substr(0, mark))] = Trim(line.substr(mark + 1));
      }
      begin = next + 1;
      if (nrrd ? line.empty() : fields.count("elementdatafile") != 0)
      {
        end = begin;
      }
    }
  }

  /** NRRD takes its keys in any case, and with or without their spaces. */
  static std::string
  Canonical(std::string_view key)
  {
    std::string lower = Lower(Trim(key));
    lower.erase(std::remove(lower.begin(), lower.end(), ' '), lower.end());
    return lower;
  }

  [[nodiscard]] std::string
  Field(std::string_view key) const
  {
    const auto found = fields.find(Canonical(key));
    return found != fields.end() ? found->second : "";
  }

  std::map<std::string, std::string> fields;
  std::optional<std::uint64_t>       end;
};

bool
IsCompressedMeta(const Header & header)
{
  return header.Field("CompressedData").find_first_of("Tt1") == 0;
}
} // namespace

std::string
HeaderField(const std::string & path, const std::string & key)
{
  return Header(path).Field(key);
}

std::vector<double>
AxisUnits(const std::string & path, unsigned rank)
{
  std::vector<double> factors(rank, 1.0);
  if (Extension(path) == ".nrrd" || Extension(path) == ".nhdr")
  {
    const Header      header(path);
    const std::string units = header.Field(header.Field("space units").empty() ? "units" : "space units");
    const std::vector<std::string_view> parts = Split(units, '"');
    for (std::size_t axis = 0; axis < rank && 2 * axis + 1 < parts.size(); ++axis)
    {
      const std::string_view unit = parts[2 * axis + 1];
      factors[axis] = UnitFactor(unit, Quantity::Time).value_or(UnitFactor(unit, Quantity::Length).value_or(1.0));
    }
  }
  return factors;
}

std::string
PixelFileOf(const std::string & path)
{
  const std::string extension = Extension(path);
  if (extension == ".hdr")
  {
    return fs::path(path).replace_extension(".img").string();
  }
  const bool        meta = extension == ".mhd" || extension == ".mha";
  const std::string named = meta || extension == ".nhdr" || extension == ".nrrd"
                              ? HeaderField(path, meta ? "ElementDataFile" : "data file")
                              : "";
  std::error_code   error;
  const fs::path    beside = fs::path(path).parent_path() / named;
  return fs::is_regular_file(beside, error) ? beside.string() : path;
}

std::optional<std::uint64_t>
PlainOffset(const std::string & path, const ImageIOBase & io)
{
  const std::string extension = Extension(path);
  if (extension != ".nrrd" && extension != ".mha")
  {
    return {};
  }
  const Header header(path);
  const bool   plain = extension == ".nrrd"
                         ? Lower(header.Field("encoding")) == "raw" && header.Field("byte skip").empty() &&
                           header.Field("line skip").empty() && header.Field("data file").empty()
                         : header.Field("ElementDataFile") == "LOCAL" && !IsCompressedMeta(header) &&
                           io.GetFileType() == IOFileEnum::Binary && header.Field("HeaderSize").empty();
  return plain ? header.end : std::nullopt;
}

void
RequireComplete(const std::string & path, const ImageIOBase & io, const Sizes & shape)
{
  const std::string extension = Extension(path);
  double            needed = ValueCount(shape) * io.GetComponentSize();
  if (StartsWith(extension, ".nii") || extension == ".hdr")
  {
    std::string bits;
    std::string offset;
    ExposeMetaData(io.GetMetaDataDictionary(), "bitpix", bits);
    ExposeMetaData(io.GetMetaDataDictionary(), "vox_offset", offset);
    needed = ValueCount(shape) * ParseNumber(bits).value_or(8.0) / 8.0 + ParseNumber(offset).value_or(0.0);
  }
  else if (extension == ".vtk" && io.GetFileType() == IOFileEnum::Binary)
  {
    const std::string header = ReadBytes(path, 4096);
    needed += static_cast<double>(header.find('\n', header.find("LOOKUP_TABLE")) + 1);
  }
  else if (extension != ".mhd" || IsCompressedMeta(Header(path)))
  {
    needed /= 1032.0; // it may be compressed, and zlib packs no better than this
  }
  const std::string pixels = PixelFileOf(path);
  if (needed > static_cast<double>(extension == ".nii.gz" ? UnpackedSize(pixels) : InputSize(pixels)))
  {
    Refuse("The file ",
           Named(pixels),
           " is cut short, or its header is wrong: it is too small for ",
           ShapeText(shape),
           " values. Save or copy it again.");
  }
}
} // namespace itk::pat
