// Hdf5File: reading by location, and writing.
#include "io/array/Hdf5.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/array/Hdf5Library.h"
#include "io/file/Files.h"

#include <algorithm>
#include <fstream>

namespace itk::pat
{
using namespace hdf5;

namespace
{
/** Writing goes to memory first: the library cannot close a file cleanly after the disk has failed it. */
Handle
CreateInMemory(const std::string & path)
{
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_fapl_core(access, 1 << 20, false);
  Handle file(H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access));
  if (file < 0)
  {
    Fail("The HDF5 file " + Named(path) + " could not be made.");
  }
  return file;
}

Handle
WithParents()
{
  const hid_t links = H5Pcreate(H5P_LINK_CREATE);
  H5Pset_create_intermediate_group(links, 1);
  return Handle(links);
}

void
WriteDataset(hid_t file, const std::string & location, const Sizes & shape, hid_t type, const void * values)
{
  const std::vector<hsize_t> size(shape.begin(), shape.end());
  const Handle               space(shape.empty() ? H5Screate(H5S_SCALAR)
                                   : H5Screate_simple(static_cast<int>(size.size()), size.data(), nullptr));
  const Handle dataset(H5Dcreate2(file, location.c_str(), type, space, WithParents(), H5P_DEFAULT, H5P_DEFAULT));
  if (H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) < 0)
  {
    Fail("The HDF5 dataset " + location + " could not be made.");
  }
}
} // namespace

bool
Hdf5File::HasSignature(const std::string & path)
{
  constexpr std::string_view Signature = "\x89HDF\r\n\x1A\n";
  constexpr std::uint64_t    ShortestUserBlock = 512; // a longer one is a power of two
  const std::uint64_t        size = InputSize(path);
  std::ifstream              file(path, std::ios::binary);
  std::string                found(Signature.size(), '\0');
  for (std::uint64_t at = 0; at + found.size() <= size && found != Signature; at = std::max(2 * at, ShortestUserBlock))
  {
    file.seekg(static_cast<std::streamoff>(at)).read(found.data(), static_cast<std::streamsize>(found.size()));
  }
  return found == Signature;
}

Hdf5File::Hdf5File(const std::string & path, Mode mode)
  : m_Path(path)
{
  const Session session;
  m_File = std::make_shared<Handle>(mode == Mode::Read ? OpenFile(path) : CreateInMemory(path));
}

bool
Hdf5File::Has(const std::string & location) const
{
  const Session session;
  return OpenObject(*m_File, location) >= 0;
}

std::vector<std::string>
Hdf5File::Children(const std::string & group) const
{
  const Session session;
  return ChildrenOf(OpenObject(*m_File, group));
}

ArrayPointer
Hdf5File::Open(const std::string & location) const
{
  const Session session;
  ArrayPointer  array = OpenDataset(OpenObject(*m_File, location), Quoted(location) + " in " + Named(m_Path), false);
  if (array && array->imaginary)
  {
    RefuseComplex(array->name);
  }
  return array;
}

std::vector<double>
Hdf5File::Numbers(const std::string & location) const
{
  const ArrayPointer array = Open(location);
  return array ? array->ReadAll() : std::vector<double>();
}

std::string
Hdf5File::String(const std::string & location) const
{
  const Session session;
  return TextOf(OpenObject(*m_File, location));
}

std::vector<double>
Hdf5File::AttributeNumbers(const std::string & location, const std::string & name) const
{
  const Session  session;
  const Handle   attribute(H5Aopen(OpenObject(*m_File, location), name.c_str(), H5P_DEFAULT));
  const hssize_t count = std::max<hssize_t>(H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))), 0);
  RequireMemory(sizeof(double) * static_cast<double>(count), "The attribute " + Quoted(name), "Check the file.");
  std::vector<double> values(count);
  return count > 0 && H5Aread(attribute, H5T_NATIVE_DOUBLE, values.data()) >= 0 ? values : std::vector<double>();
}

std::string
Hdf5File::AttributeString(const std::string & location, const std::string & name) const
{
  const Session session;
  return TextAttribute(OpenObject(*m_File, location), name.c_str());
}

void
Hdf5File::Write(const std::string & location, const Sizes & shape, Values values)
{
  const Session    session;
  const std::array types{ H5T_NATIVE_DOUBLE, H5T_NATIVE_INT64, H5T_NATIVE_FLOAT }; // in the order of Values
  std::visit([&](const void * first) { WriteDataset(*m_File, location, shape, types[values.index()], first); }, values);
}

void
Hdf5File::Write(const std::string & location, const std::string & text)
{
  const Session session;
  const Handle  type(H5Tcopy(H5T_C_S1));
  H5Tset_size(type, H5T_VARIABLE);
  H5Tset_cset(type, H5T_CSET_UTF8);
  const char * characters = text.c_str();
  WriteDataset(*m_File, location, {}, type, &characters);
}

void
Hdf5File::MakeGroup(const std::string & location)
{
  const Session session;
  const Handle  group(H5Gcreate2(*m_File, location.c_str(), WithParents(), H5P_DEFAULT, H5P_DEFAULT));
}

void
Hdf5File::Close()
{
  const Session session;
  H5Fflush(*m_File, H5F_SCOPE_GLOBAL);
  std::vector<char> image(std::max<ssize_t>(H5Fget_file_image(*m_File, nullptr, 0), 1));
  if (H5Fget_file_image(*m_File, image.data(), image.size()) <= 0)
  {
    Fail("The HDF5 file " + Named(m_Path) + " could not be made.");
  }
  WriteBytes(m_Path, image.data(), image.size());
  m_File.reset();
}
} // namespace itk::pat
