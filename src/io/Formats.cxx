// The table of the formats of arrays.
#include "io/Formats.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "io/array/Hdf5.h"
#include "io/array/Npy.h"
#include "io/file/Files.h"
#include "io/image/ImageFiles.h"
#include "io/image/VtkFiles.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** Every signature lies within this many bytes of the start, apart from HDF5's. */
constexpr std::size_t SignatureLength = 128;

ArrayPointer
OpenNpy(const std::string & path, const ArrayRequest &)
{
  const NpyHeader header = ParseNpyHeader(ReadBytes(path, 1 << 17), Named(path));
  const Strides   strides = DenseStrides(header.shape, header.type.ValueBytes(), header.fortranOrder);
  ArrayPointer    array = OpenStrided(path, header.dataOffset, header.type, header.shape, strides);
  array->firstAxisFastest = header.fortranOrder;
  array->format = "NumPy";
  return array;
}

bool
HasHdf5Extension(const std::string & path)
{
  const std::string extension = Extension(path);
  return extension == ".h5" || extension == ".hdf5" || extension == ".hdf" || extension == ".he5";
}

/** Names the cause for files that hold no array, but would be tried as text. */
void
RefuseLookalike(const std::string & path, std::string_view start)
{
  const std::string extension = Extension(path);
  if (HasHdf5Extension(path))
  {
    Refuse(Named(path), " is no HDF5 file: its signature is missing. Save or copy it again.");
  }
  if (StartsWith(start, "PK\x03\x04"))
  {
    Refuse(Named(path), " is an archive or a workbook. Unpack it, or save the array as .npy or the sheet as CSV.");
  }
  if (extension == ".pvd")
  {
    Refuse(Named(path), " only lists a series. Give the .vti file, or files, that it names.");
  }
}

using Path = const std::string &;

/** The first row that recognises a file reads it. */
const std::vector<ArrayFormat> ArrayFormats{
  { [](Path path, std::string_view start) { return StartsWith(start, NpyMagic) || Extension(path) == ".npy"; },
    OpenNpy },
  { [](Path path, std::string_view) { return Hdf5File::HasSignature(path); }, OpenHdf5, true },
  { [](Path path, std::string_view start) { return StartsWith(start, "MATLAB 5.0") || Extension(path) == ".mat"; },
    OpenMat,
    true },
  { [](Path path, std::string_view) { return Extension(path) == ".vti"; }, OpenVti, true, true },
  { [](Path path, std::string_view) { return Extension(path) == ".vtk"; }, OpenImageFile, true, true },
  { [](Path path, std::string_view) { return !HasHdf5Extension(path) && IsImageFormat(path, false); }, OpenImageFile },
};

ArrayPointer
OpenAnyArray(const std::string & path, const ArrayRequest & request)
{
  if (!request.rawType.empty() || !request.rawShape.empty() || request.rawOffset > 0)
  {
    return OpenRaw(path, request);
  }
  const ArrayFormat * format = Identify(path);
  if (!request.dataset.empty() && !(format != nullptr && format->hasDatasets))
  {
    Refuse(request.datasetOption,
           " picks an array within an HDF5, MAT or VTK file, but ",
           Named(path),
           " is none of these.");
  }
  return format != nullptr ? format->open(path, request)
                           : OpenTable(ParseTable(ReadBytes(path), Named(path)), request.keepRamps);
}
} // namespace

const ArrayFormat *
Identify(const std::string & path)
{
  const std::string start = ReadBytes(path, SignatureLength);
  for (const ArrayFormat & format : ArrayFormats)
  {
    if (format.recognises(path, start))
    {
      return &format;
    }
  }
  RefuseLookalike(path, start);
  return nullptr;
}

ArrayPointer
OpenArray(const std::string & path, const ArrayRequest & request)
{
  ArrayPointer array = OpenAnyArray(path, request);
  if (array->imaginary && !request.allowComplex)
  {
    RefuseComplex(array->name);
  }
  return array;
}

Grid
GridOfImages(const Array & array, unsigned dimension)
{
  Grid grid;
  grid.dimension = dimension;
  for (unsigned axis = 0; axis < dimension; ++axis)
  {
    const std::size_t stored = array.shape.size() - 1 - axis;
    grid.size[axis] = array.shape[stored];
    grid.axes[axis] = array.directions[axis];
    if (!array.spacing.empty() && array.spacing[stored] > 0.0)
    {
      grid.spacing[axis] = array.spacing[stored];
      grid.origin[axis] = array.origin[stored];
    }
  }
  return grid;
}
} // namespace itk::pat
