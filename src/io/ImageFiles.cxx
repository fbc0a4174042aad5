#include "io/ImageFiles.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "io/Files.h"
#include "io/Text.h"
#include "itkImageIOFactory.h"
#include "itkMetaDataObject.h"
#include "itkMetaImageIO.h"
#include "itkNiftiImageIO.h"
#include "itkNrrdImageIO.h"
#include "itkPNGImageIO.h"
#include "itkTIFFImageIO.h"
#include "itkVTKImageIO.h"
#include "itk_png.h"
#include "itk_zlib.h"

#include <filesystem>
#include <random>

namespace itk::pat
{
namespace
{
namespace fs = std::filesystem;

ImageIOBase::Pointer
ChooseIO(const std::string & path, bool forWriting)
{
  const std::string extension = Extension(path);
  const auto        is = [&](std::initializer_list<const char *> names) {
    return std::find(names.begin(), names.end(), extension) != names.end();
  };
  if (is({ ".nrrd", ".nhdr" }))
  {
    return NrrdImageIO::New().GetPointer();
  }
  if (is({ ".mha", ".mhd" }))
  {
    return MetaImageIO::New().GetPointer();
  }
  if (is({ ".nii", ".nii.gz", ".hdr" }))
  {
    return NiftiImageIO::New().GetPointer();
  }
  if (is({ ".tif", ".tiff" }))
  {
    return TIFFImageIO::New().GetPointer();
  }
  if (is({ ".vtk", ".png" }))
  {
    return extension == ".vtk" ? ImageIOBase::Pointer(VTKImageIO::New()) : ImageIOBase::Pointer(PNGImageIO::New());
  }
  return ImageIOFactory::CreateImageIO(path.c_str(), forWriting ? IOFileModeEnum::WriteMode : IOFileModeEnum::ReadMode);
}

/** Some of ITK's readers insist on a lower-case extension. They are shown the file through a link with one. */
class LowerCaseAlias
{
public:
  explicit LowerCaseAlias(const std::string & path)
    : m_Path(path)
  {
    const std::string extension = Extension(path);
    if (EndsWith(path, extension) || !(StartsWith(extension, ".nii") || extension == ".mha"))
    {
      return;
    }
    std::error_code error;
    m_Link = fs::temp_directory_path(error) /
             Text("itkpat-", std::hex, std::random_device()(), std::random_device()(), extension);
    fs::create_symlink(fs::absolute(path), m_Link, error);
    m_Path = error ? path : m_Link.string();
  }
  LowerCaseAlias(const LowerCaseAlias &) = delete;
  LowerCaseAlias &
  operator=(const LowerCaseAlias &) = delete;
  ~LowerCaseAlias()
  {
    std::error_code ignored;
    fs::remove(m_Link, ignored);
  }

  [[nodiscard]] const std::string &
  Path() const
  {
    return m_Path;
  }

private:
  std::string m_Path;
  fs::path    m_Link;
};

/** The value of a line such as "encoding: raw" or "ElementDataFile = x.raw" in a NRRD or MetaImage header. */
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

/** Where the pixels begin in a file that holds them plainly, after its header; nothing for any other file. */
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

/** Not every reader of ITK's notices a file that is too short; some fill up with zeros. */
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

std::string
TypeName(const ImageIOBase & io)
{
  const std::string name = ImageIOBase::GetComponentTypeAsString(io.GetComponentType());
  return Text(name == "float" || name == "double" ? 'f' : (StartsWith(name, "unsigned") ? 'u' : 'i'),
              io.GetComponentSize());
}

/** Reads through ITK: the part that is asked for if the format can, else the whole, once. */
class ImageArray : public Array
{
public:
  ImageArray(ImageIOBase * io, std::shared_ptr<LowerCaseAlias> alias, bool inParts)
    : m_IO(io)
    , m_Alias(std::move(alias))
    , m_InParts(inParts)
  {}

  void
  Read(const Sizes & first, const Sizes & size, double * values) override
  {
    if (m_InParts || m_Bytes.empty())
    {
      const Sizes & wanted = m_InParts ? size : shape;
      RequireMemory(
        ValueCount(wanted) * m_IO->GetComponentSize(), "Reading " + name, "Check that it is the right file.");
      ImageIORegion region(static_cast<unsigned>(shape.size()));
      for (std::size_t axis = 0; axis < shape.size(); ++axis)
      {
        region.SetIndex(shape.size() - 1 - axis, m_InParts ? static_cast<IndexValueType>(first[axis]) : 0);
        region.SetSize(shape.size() - 1 - axis, wanted[axis]);
      }
      m_Bytes.resize(region.GetNumberOfPixels() * m_IO->GetComponentSize());
      try
      {
        m_IO->SetIORegion(region);
        m_IO->Read(m_Bytes.data());
      }
      catch (const ExceptionObject &)
      {
        m_Bytes.clear();
        Refuse("The pixels of ", name, " cannot be read: the file is cut short or damaged. Save or copy it again.");
      }
    }
    OpenMemory({ m_Bytes.data(), TypeName(*m_IO), m_InParts ? size : shape }, name)
      ->Read(m_InParts ? Sizes(size.size()) : first, size, values);
  }

private:
  ImageIOBase::Pointer            m_IO;
  std::shared_ptr<LowerCaseAlias> m_Alias;
  bool                            m_InParts;
  std::vector<char>               m_Bytes;
};

/** ITK's writers do not all notice a full disk, so the file is read back to its last value. */
void
WriteAndVerify(ImageIOBase & io, const std::string & path, const void * pixels)
{
  ImageIORegion region(io.GetNumberOfDimensions());
  for (unsigned axis = 0; axis < io.GetNumberOfDimensions(); ++axis)
  {
    region.SetSize(axis, io.GetDimensions(axis));
  }
  io.SetFileName(path);
  io.SetIORegion(region);
  try
  {
    io.Write(pixels);
    const ArrayPointer written = OpenImageFile(path);
    Sizes              last = written->shape;
    std::transform(last.begin(), last.end(), last.begin(), [](std::size_t size) { return size - 1; });
    double value = 0.0;
    written->Read(last, Sizes(last.size(), 1), &value);
  }
  catch (const ExceptionObject &)
  {
    Fail("Writing " + Named(fs::path(path).filename().string()) +
         " failed. The disk may be full, or the format may not hold such an image.");
  }
}
} // namespace

bool
IsImageFormat(const std::string & path, bool forWriting)
{
  return ChooseIO(path, forWriting).IsNotNull();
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

ArrayPointer
OpenImageFile(const std::string & path)
{
  const auto                 alias = std::make_shared<LowerCaseAlias>(path);
  const ImageIOBase::Pointer io = ChooseIO(path, false);
  try
  {
    // MetaIO would print its complaints about a header that has no end.
    if (StartsWith(Extension(path), ".mh") && HeaderField(path, "ElementDataFile").empty())
    {
      Fail("no end");
    }
    io->SetFileName(alias->Path());
    io->ReadImageInformation();
  }
  catch (const ExceptionObject &)
  {
    Refuse("The header of ",
           Named(path),
           " cannot be read: the file is cut short, damaged, or not in the format that its name says. Save or copy it "
           "again.");
  }
  const unsigned rank = io->GetNumberOfDimensions();
  Sizes          shape;
  for (unsigned axis = rank; axis-- > 0;)
  {
    shape.push_back(io->GetDimensions(axis));
  }
  if (io->GetNumberOfComponents() != 1 || io->GetComponentType() == IOComponentEnum::UNKNOWNCOMPONENTTYPE ||
      rank == 0 || ValueCount(shape) == 0.0)
  {
    Refuse(Named(path),
           " must hold one real number for each pixel, but has ",
           io->GetNumberOfComponents(),
           " for each of ",
           ShapeText(shape),
           ".");
  }

  ArrayPointer array;
  if (const std::optional<std::uint64_t> offset = PlainOffset(path, *io))
  {
    const bool big = io->GetByteOrder() == IOByteOrderEnum::BigEndian ||
                     Lower(HeaderField(path, "BinaryDataByteOrderMSB")) == "true" ||
                     Lower(HeaderField(path, "ElementByteOrderMSB")) == "true";
    array = OpenStrided(path, *offset, *NumberType::Parse((big ? ">" : "<") + TypeName(*io)), shape, false);
  }
  else
  {
    RequireComplete(path, *io, shape);
    array = std::make_unique<ImageArray>(io, alias, Extension(path) == ".nii");
    array->readsInSlabs = Extension(path) != ".nii";
    array->name = Named(path);
    array->shape = shape;
  }
  array->format = io->GetNameOfClass();
  array->format.erase(std::min(array->format.find("ImageIO"), array->format.size()));
  // A picture's pixel size says how to print it.
  for (unsigned axis = rank; axis-- > 0 && array->format != "PNG";)
  {
    array->spacing.push_back(io->GetSpacing(axis));
    array->origin.push_back(io->GetOrigin(axis));
    for (unsigned row = 0; axis < 3 && row < std::min(rank, 3U); ++row)
    {
      array->directions[axis][row] = io->GetDirection(axis)[row];
    }
  }
  return array;
}

void
WriteImageFile(const std::string & path, const Picture & picture, std::size_t frames, const Provenance & provenance)
{
  const Grid &               grid = picture.grid;
  const ImageIOBase::Pointer io = ChooseIO(path, true);
  const unsigned             rank = grid.dimension + (frames > 0 ? 1 : 0);
  io->SetNumberOfDimensions(rank);
  for (unsigned axis = 0; axis < rank; ++axis)
  {
    const bool          spatial = axis < grid.dimension;
    std::vector<double> direction(rank);
    direction[axis] = 1.0;
    for (unsigned row = 0; spatial && row < grid.dimension; ++row)
    {
      direction[row] = grid.axes[axis][row];
    }
    io->SetDimensions(axis, spatial ? grid.size[axis] : frames);
    io->SetSpacing(axis, spatial ? grid.spacing[axis] : 1.0);
    io->SetOrigin(axis, spatial ? grid.origin[axis] : 0.0);
    io->SetDirection(axis, direction);
  }
  io->SetPixelType(IOPixelEnum::SCALAR);
  io->SetComponentType(picture.bytesPerPixel == sizeof(float) ? IOComponentEnum::FLOAT : IOComponentEnum::DOUBLE);
  const std::string version = Text("itkpat ", Provenance::Version());
  if (StartsWith(Extension(path), ".nii")) // NIfTI has room for 79 characters
  {
    EncapsulateMetaData<std::string>(
      io->GetMetaDataDictionary(), "ITK_FileNotes", Printable((version + " " + provenance.parameters).substr(0, 79)));
  }
  else
  {
    EncapsulateMetaData<std::string>(io->GetMetaDataDictionary(), "photoacoustic_version", version);
    if (!provenance.parameters.empty())
    {
      EncapsulateMetaData<std::string>(
        io->GetMetaDataDictionary(), "photoacoustic_parameters", Printable(provenance.parameters.substr(0, 2000)));
    }
  }
  WriteAndVerify(*io, path, picture.pixels);
}

void
WritePng(const std::string & path, const std::vector<unsigned char> & bytes, std::size_t width, std::size_t height)
{
  // It is encoded in memory, because ITK's own writer ends the program when the disk is full.
  png_image image{};
  image.version = PNG_IMAGE_VERSION;
  image.width = static_cast<png_uint_32>(width);
  image.height = static_cast<png_uint_32>(height);
  image.format = bytes.size() == width * height ? PNG_FORMAT_GRAY : PNG_FORMAT_RGB;
  png_alloc_size_t  size = PNG_IMAGE_PNG_SIZE_MAX(image);
  std::vector<char> encoded(size);
  if (png_image_write_to_memory(&image, encoded.data(), &size, 0, bytes.data(), 0, nullptr) == 0)
  {
    Fail(Text("Encoding a PNG of ", width, " x ", height, " pixels failed: ", image.message, "."));
  }
  WriteBytes(path, encoded.data(), size);
}
} // namespace itk::pat
