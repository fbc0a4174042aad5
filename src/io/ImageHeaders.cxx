#include "io/ImageHeaders.h"

#include "core/Refuse.h"
#include "io/Files.h"
#include "io/Text.h"
#include "itkImageIOBase.h"
#include "itkMetaDataObject.h"
#include "itk_zlib.h"

#include <filesystem>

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
} // namespace

std::string
HeaderField(const std::string & path, const std::string & key)
{
  const std::string header = ReadBytes(path, 1 << 16);
  const std::size_t at = header.find("\n" + key);
  if (at == std::string::npos)
  {
    return {};
  }
  const std::string_view line = std::string_view(header).substr(at + 1, header.find('\n', at + 1) - at - 1);
  return std::string(Trim(line.substr(std::min(line.find_first_of(":="), line.size() - 1) + 1)));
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
  const std::string header = ReadBytes(path, 1 << 16);
  const auto        after = [&](std::string_view mark) {
    return header.find(mark) != std::string::npos ? std::optional<std::uint64_t>(header.find(mark) + mark.size())
                                                         : std::nullopt;
  };
  if (extension == ".nrrd" && HeaderField(path, "encoding") == "raw" &&
      header.find(" skip:") > after("\n\n").value_or(0) && PixelFileOf(path) == path)
  {
    return after("\n\n");
  }
  if (extension == ".mha" && Lower(HeaderField(path, "CompressedData ")) != "true" &&
      io.GetFileType() == IOFileEnum::Binary && HeaderField(path, "HeaderSize").empty())
  {
    return after("\nElementDataFile = LOCAL\n");
  }
  return {};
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
  else if (extension != ".mhd" || Lower(HeaderField(path, "CompressedData ")) == "true")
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
