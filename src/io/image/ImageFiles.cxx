#include "io/image/ImageFiles.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "io/file/Files.h"
#include "io/image/ImageHeaders.h"
#include "io/text/Text.h"
#include "itkImageIOFactory.h"
#include "itkMetaDataObject.h"
#include "itkMetaImageIO.h"
#include "itkNiftiImageIO.h"
#include "itkNrrdImageIO.h"
#include "itkPNGImageIO.h"
#include "itkTIFFImageIO.h"
#include "itkVTKImageIO.h"
#include "itk_png.h"

#include <filesystem>
#include <random>

namespace itk::pat
{
namespace
{
namespace fs = std::filesystem;

constexpr const char * WaveKey = "photoacoustic_wave";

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
  ExposeMetaData(io->GetMetaDataDictionary(), WaveKey, array->wave);
  const std::vector<double> units = AxisUnits(path, rank);
  array->topRowFirst = array->format == "PNG";
  // A picture's pixel size says how to print it, and it has no origin.
  const bool picture =
    array->format == "PNG" || array->format == "TIFF" || array->format == "JPEG" || array->format == "BMP";
  for (unsigned axis = rank; axis-- > 0 && !picture;)
  {
    array->spacing.push_back(units[axis] * io->GetSpacing(axis));
    array->origin.push_back(units[axis] * io->GetOrigin(axis));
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
    if (!provenance.wave.empty())
    {
      EncapsulateMetaData<std::string>(io->GetMetaDataDictionary(), WaveKey, provenance.wave);
    }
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
