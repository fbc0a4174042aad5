#include "io/Formats.h"

#include "core/Refuse.h"
#include "io/array/Hdf5.h"
#include "io/array/Npy.h"
#include "io/file/Files.h"
#include "io/image/ImageFiles.h"
#include "io/image/VtkFiles.h"
#include "io/text/Text.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
ArrayPointer
OpenRaw(const std::string & path, const ArrayRequest & request)
{
  const std::optional<NumberType> type = NumberType::Parse(request.rawType);
  if (!type || request.rawShape.empty())
  {
    Refuse("A raw file needs --raw-shape, and a --raw-type such as int16, uint16be, float32 or float64",
           type || request.rawType.empty() ? "" : ", not " + Quoted(request.rawType),
           ".");
  }
  ArrayPointer array = OpenStrided(path, request.rawOffset, *type, request.rawShape, false);
  if (const double needed = ValueCount(request.rawShape) * static_cast<double>(type->bytes);
      needed < static_cast<double>(InputSize(path) - request.rawOffset))
  {
    Refuse(Named(path),
           " holds ",
           InputSize(path) - request.rawOffset,
           " bytes after the offset, but ",
           ShapeText(request.rawShape),
           " values of ",
           Printable(request.rawType),
           " take only ",
           ExactText(needed),
           ". Check --raw-type, --raw-shape and --raw-offset.");
  }
  array->format = "raw";
  return array;
}

ArrayPointer
OpenNpy(const std::string & path)
{
  const NpyHeader header = ParseNpyHeader(ReadBytes(path, 1 << 17), Named(path));
  ArrayPointer    array = OpenStrided(path, header.dataOffset, header.type, header.shape, header.fortranOrder);
  array->format = "NumPy";
  return array;
}

ArrayPointer
OpenHdf5(const std::string & path, const ArrayRequest & request, bool matlab)
{
  const Hdf5File               file(path, Hdf5File::Mode::Read);
  std::map<std::string, Sizes> datasets = file.NumericDatasets();
  for (auto & [name, shape] : datasets)
  {
    if (matlab)
    {
      std::reverse(shape.begin(), shape.end());
    }
  }
  const std::string location = ChooseDataset(datasets, request, path);
  ArrayPointer      array = file.Open(location, matlab);
  if (!array)
  {
    Refuse(Quoted(location), " in ", Named(path), " holds no values.");
  }
  array->format = (matlab ? "MAT v7.3, " : "HDF5, ") + Printable(location);
  return array;
}
} // namespace

FileKind
Identify(const std::string & path)
{
  const std::string start = ReadBytes(path, 128);
  const std::string extension = Extension(path);
  if (StartsWith(start, NpyMagic) || extension == ".npy")
  {
    return FileKind::Npy;
  }
  if (Hdf5File::HasSignature(path))
  {
    return StartsWith(start, "MATLAB") ? FileKind::MatHdf5 : FileKind::Hdf5;
  }
  if (StartsWith(start, "MATLAB 5.0") || extension == ".mat")
  {
    return FileKind::Mat;
  }
  if (extension == ".h5" || extension == ".hdf5" || extension == ".hdf" || extension == ".he5")
  {
    Refuse(Named(path), " is no HDF5 file: its signature is missing. Save or copy it again.");
  }
  if (StartsWith(start, "PK\x03\x04"))
  {
    Refuse(Named(path), " is an archive or a workbook. Unpack it, or save the array as .npy or the sheet as CSV.");
  }
  if (extension == ".pvd")
  {
    Refuse(Named(path), " only lists a series. Give one of its .vti files.");
  }
  return extension == ".vti" || IsImageFormat(path, false) ? FileKind::Image : FileKind::Text;
}

ArrayPointer
OpenArray(const std::string & path, const ArrayRequest & request)
{
  if (!request.rawType.empty() || !request.rawShape.empty() || request.rawOffset > 0)
  {
    return OpenRaw(path, request);
  }
  const FileKind kind = Identify(path);
  if (kind == FileKind::Hdf5 || kind == FileKind::MatHdf5)
  {
    return OpenHdf5(path, request, kind == FileKind::MatHdf5);
  }
  if (kind == FileKind::Mat)
  {
    return OpenMat(path, request);
  }
  if (!request.dataset.empty())
  {
    Refuse(request.datasetOption, " picks an array within an HDF5 or MAT file, but ", Named(path), " is neither.");
  }
  if (kind == FileKind::Text)
  {
    return OpenTable(ParseTable(ReadBytes(path), Named(path)), request.keepRamps);
  }
  return kind == FileKind::Npy ? OpenNpy(path) : (Extension(path) == ".vti" ? OpenVti(path) : OpenImageFile(path));
}

std::string
ChooseDataset(const std::map<std::string, Sizes> & datasets, const ArrayRequest & request, const std::string & path)
{
  const auto canonical = [](std::string name) {
    std::replace(name.begin(), name.end(), '.', '/');
    return name.erase(0, name.find_first_not_of('/'));
  };
  const auto isMatrix = [](const Sizes & shape) {
    return std::count_if(shape.begin(), shape.end(), [](std::size_t size) { return size > 3; }) >= 2;
  };
  std::vector<std::string> matches;
  std::vector<std::string> listed;
  for (const auto & [name, shape] : datasets)
  {
    const bool plausible = request.plausible ? request.plausible(shape) : isMatrix(shape);
    if (!request.dataset.empty() && canonical(name) == canonical(request.dataset))
    {
      return name;
    }
    if (request.dataset.empty() ? plausible : EndsWith(canonical(name), "/" + canonical(request.dataset)))
    {
      matches.push_back(name);
    }
    if ((plausible || isMatrix(shape)) && listed.size() < 30)
    {
      listed.push_back(Printable(name) + " (" + ShapeText(shape) + ")");
    }
  }
  if (matches.size() == 1)
  {
    return matches[0];
  }
  if (listed.empty())
  {
    Refuse(Named(path),
           " holds no array of real numbers that fits",
           request.dataset.empty() ? "" : " and is called " + Quoted(request.dataset),
           ".");
  }
  const std::string problem = request.dataset.empty() ? (matches.empty() ? " holds no array that clearly fits"
                                                                         : " holds several arrays that might fit")
                                                      : " holds no single array called " + Quoted(request.dataset);
  Refuse(Named(path), problem, ". Choose one with ", request.datasetOption, ": ", Join(listed, ", "), ".");
}
} // namespace itk::pat
