// Images through ITK: it writes them all, and reads the formats that have no reader of ours.
#include "io/image/ImageFiles.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"
#include "io/image/ImageHeaders.h"
#include "io/image/Nifti.h"
#include "io/image/Nrrd.h"
#include "io/image/VtkArrays.h"
#include "io/text/ClassicNumbers.h"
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
#include <map>

namespace itk::pat
{
namespace
{
namespace fs = std::filesystem;

template <typename TIO>
ImageIOBase::Pointer
MakeIO()
{
  return TIO::New().GetPointer();
}

ImageIOBase::Pointer
ChooseIO(const std::string & path, bool forWriting)
{
  const std::map<std::string, ImageIOBase::Pointer (*)()> linked{
    { ".nrrd", MakeIO<NrrdImageIO> }, { ".nhdr", MakeIO<NrrdImageIO> }, { ".mha", MakeIO<MetaImageIO> },
    { ".mhd", MakeIO<MetaImageIO> },  { ".nii", MakeIO<NiftiImageIO> }, { ".nii.gz", MakeIO<NiftiImageIO> },
    { ".hdr", MakeIO<NiftiImageIO> }, { ".tif", MakeIO<TIFFImageIO> },  { ".tiff", MakeIO<TIFFImageIO> },
    { ".vtk", MakeIO<VTKImageIO> },   { ".png", MakeIO<PNGImageIO> }
  };
  if (const auto found = linked.find(Extension(path)); found != linked.end())
  {
    return found->second();
  }
  return ImageIOFactory::CreateImageIO(path.c_str(), forWriting ? IOFileModeEnum::WriteMode : IOFileModeEnum::ReadMode);
}

/** `order` is NumPy's mark for the order of the bytes. */
NumberType
TypeOf(const ImageIOBase & io, char order)
{
  const std::string name = ImageIOBase::GetComponentTypeAsString(io.GetComponentType());
  const char        kind = name == "float" || name == "double" ? 'f' : (StartsWith(name, "unsigned") ? 'u' : 'i');
  return *NumberType::Parse(Text(order, kind, io.GetComponentSize()));
}

void
SelectAll(ImageIOBase & io)
{
  ImageIORegion region(io.GetNumberOfDimensions());
  for (unsigned axis = 0; axis < io.GetNumberOfDimensions(); ++axis)
  {
    region.SetSize(axis, io.GetDimensions(axis));
  }
  io.SetIORegion(region);
}

/** Reads all pixels through ITK. */
ArrayPointer
ReadWhole(ImageIOBase & io, const std::string & path, const Sizes & shape)
{
  RequireMemory(
    ValueCount(shape) * io.GetComponentSize(), "Reading " + Named(path), "Check that it is the right file.");
  std::string bytes(io.GetImageSizeInBytes(), '\0');
  try
  {
    SelectAll(io);
    io.Read(bytes.data());
  }
  catch (const ExceptionObject &)
  {
    Refuse("The pixels of ", Named(path), " cannot be read: the file is cut short or damaged. Save or copy it again.");
  }
  return OpenBytes(std::move(bytes), TypeOf(io, '='), shape);
}

/** Not every reader of ITK's notices files that are too short; some fill up with zeros. */
void
RequireComplete(const std::vector<std::string> & files, double bytes, bool compressed, const Sizes & shape)
{
  for (const std::string & file : files)
  {
    if (bytes > static_cast<double>(InputSize(file) * files.size()) * (compressed ? BestZlibRatio : 1.0))
    {
      RefuseTooSmall(file, shape);
    }
  }
}

/** Plain pixels in one file are read in parts. */
ArrayPointer
OpenMetaPixels(const MetaHeader & header, MetaImageIO & io, const Sizes & shape)
{
  const MetaImage & image = *io.GetMetaImagePointer();
  if (header.dataFile != image.ElementDataFileName()) // the names that we check must be those that MetaIO opens
  {
    RefuseHeader(header.path, "");
  }
  std::vector<std::string> files = header.DataFiles();
  const std::uint64_t      start = files.empty() ? header.end : 0;
  files.resize(std::max<std::size_t>(files.size(), 1), header.path);
  const bool plain = image.BinaryData() && !image.CompressedData();
  if (plain && files.size() == 1 && image.HeaderSize() == 0)
  {
    return OpenStrided(files[0], start, TypeOf(io, image.BinaryDataByteOrderMSB() ? '>' : '<'), shape);
  }
  RequireComplete(files, ValueCount(shape) * io.GetComponentSize(), !plain, shape);
  return ReadWhole(io, header.path, shape);
}

FileAxes
AxesOf(const ImageIOBase & io, bool hasSpacing)
{
  const unsigned rank = io.GetNumberOfDimensions();
  FileAxes       axes(rank);
  for (unsigned axis = 0; axis < rank; ++axis)
  {
    std::vector<double> direction = io.GetDirection(axis);
    direction.resize(3);
    axes[axis] = { io.GetDimensions(axis),
                   hasSpacing ? io.GetSpacing(axis) : 0.0,
                   io.GetOrigin(axis),
                   Vec3{ direction[0], direction[1], direction[2] } };
  }
  return axes;
}

ArrayPointer
OpenThroughItk(const std::string & path)
{
  const ClassicNumbers       numbers;
  const ImageIOBase::Pointer io = ChooseIO(path, false);
  std::optional<MetaHeader>  meta;
  if (StartsWith(Extension(path), ".mh") && dynamic_cast<MetaImageIO *>(io.GetPointer()) != nullptr)
  {
    meta.emplace(path);
  }
  try
  {
    io->SetFileName(path);
    io->ReadImageInformation();
  }
  catch (const ExceptionObject &)
  {
    RefuseHeader(path, "");
  }
  const FileAxes axes = AxesOf(*io, !meta || meta->hasSpacing);
  const Sizes    shape = ShapeOf(axes);
  if (io->GetNumberOfComponents() != 1 || io->GetComponentType() == IOComponentEnum::UNKNOWNCOMPONENTTYPE ||
      shape.empty() || ValueCount(shape) == 0.0)
  {
    RefuseComponents(path, Text(io->GetNumberOfComponents(), " for each of ", ShapeText(shape)));
  }

  ArrayPointer array;
  if (meta)
  {
    array = OpenMetaPixels(*meta, dynamic_cast<MetaImageIO &>(*io), shape);
  }
  else if (Extension(path) == ".hdr")
  {
    array = OpenNifti(path);
  }
  else
  {
    RequireComplete({ path }, ValueCount(shape) * io->GetComponentSize(), true, shape);
    array = ReadWhole(*io, path, shape);
  }
  array->name = Named(path);
  array->format = io->GetNameOfClass();
  array->format.erase(std::min(array->format.find("ImageIO"), array->format.size()));
  const auto textOf = [&io](const std::string & key) {
    std::string text;
    ExposeMetaData(io->GetMetaDataDictionary(), key, text);
    return text;
  };
  array->wave = textOf(WaveKey);
  array->labels = Labels::Read(textOf);
  array->topRowFirst = array->format == "PNG";
  // A picture's pixel size says how to print it, and it has no origin.
  const bool picture =
    array->format == "PNG" || array->format == "TIFF" || array->format == "JPEG" || array->format == "BMP";
  if (!picture && array->shape == shape)
  {
    SetAxes(*array, axes);
  }
  return array;
}

/** ITK's writers do not all notice a full disk, so the file is read back to its last value. */
void
WriteAndVerify(ImageIOBase & io, const std::string & path, const void * pixels)
{
  io.SetFileName(path);
  SelectAll(io);
  const ClassicNumbers numbers;
  try
  {
    io.Write(pixels);
    const ArrayPointer written = OpenImageFile(path, {});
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
OpenImageFile(const std::string & path, const ArrayRequest & request)
{
  const std::string extension = Extension(path);
  if (extension == ".nrrd" || extension == ".nhdr")
  {
    return OpenNrrd(NrrdHeader(path));
  }
  if (extension == ".nii" || extension == ".nii.gz" || (extension == ".hdr" && !IsAnalyze(path)))
  {
    return OpenNifti(path);
  }
  return extension == ".vtk" ? OpenLegacyVtk(path, request) : OpenThroughItk(path);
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
  const std::string          version = Text("itkpat ", Version());
  std::vector<Labels::Field> fields = provenance.labels.Fields();
  fields.insert(fields.end(),
                { { "photoacoustic_version", version },
                  { WaveKey, provenance.wave },
                  { "photoacoustic_parameters", Printable(provenance.parameters.substr(0, 2000)) } });
  if (StartsWith(Extension(path), ".nii")) // NIfTI has room for 79 characters
  {
    fields = { { "ITK_FileNotes", Printable((version + " " + provenance.parameters).substr(0, 79)) } };
  }
  for (const auto & [key, text] : fields)
  {
    if (!text.empty())
    {
      EncapsulateMetaData(io->GetMetaDataDictionary(), key, text);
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
