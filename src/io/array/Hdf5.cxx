#include "io/array/Hdf5.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "io/file/Files.h"
#include "io/text/Text.h"
#include "itk_hdf5.h"

#include <algorithm>
#include <mutex>

namespace itk::pat
{
namespace
{
/** Held around every use of the library: it keeps other threads out, and the error stack off the terminal. */
class Session
{
public:
  Session()
    : m_Guard(Lock())
  {
    H5Eget_auto2(H5E_DEFAULT, &m_Printer, &m_PrinterData);
    H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  }
  Session(const Session &) = delete;
  Session &
  operator=(const Session &) = delete;
  ~Session()
  {
    H5Eset_auto2(H5E_DEFAULT, m_Printer, m_PrinterData);
  }

private:
  static std::recursive_mutex &
  Lock()
  {
    static std::recursive_mutex lock;
    return lock;
  }

  std::lock_guard<std::recursive_mutex> m_Guard;
  H5E_auto2_t                           m_Printer = nullptr;
  void *                                m_PrinterData = nullptr;
};

/** Owns an identifier of any kind. */
class Handle
{
public:
  explicit Handle(hid_t id)
    : m_Id(id)
  {}
  Handle(const Handle &) = delete;
  Handle &
  operator=(const Handle &) = delete;
  ~Handle()
  {
    if (m_Id >= 0)
    {
      const Session session;
      H5Idec_ref(m_Id);
    }
  }

  operator hid_t() const
  {
    return m_Id;
  }

private:
  hid_t m_Id;
};

herr_t
CollectName(hid_t, const char * name, const H5L_info_t *, void * names)
{
  static_cast<std::vector<std::string> *>(names)->emplace_back(name);
  return 0;
}

using PartNames = std::array<std::string, 2>;

/** The members of a compound that is a complex number, as h5py, MATLAB and Octave name them. */
std::optional<PartNames>
ComplexParts(hid_t type)
{
  const auto isNumber = [&](const std::string & member) {
    const int         index = H5Tget_member_index(type, member.c_str());
    const H5T_class_t kind = index >= 0 ? H5Tget_member_class(type, index) : H5T_NO_CLASS;
    return kind == H5T_INTEGER || kind == H5T_FLOAT;
  };
  for (const PartNames & names : { PartNames{ "r", "i" }, PartNames{ "real", "imag" }, PartNames{ "re", "im" } })
  {
    if (H5Tget_class(type) == H5T_COMPOUND && H5Tget_nmembers(type) == 2 && isNumber(names[0]) && isNumber(names[1]))
    {
      return names;
    }
  }
  return {};
}

std::optional<Sizes>
NumericShape(hid_t dataset)
{
  const Handle      type(H5Dget_type(dataset));
  const H5T_class_t kind = H5Tget_class(type);
  const Handle      space(H5Dget_space(dataset));
  const int         rank = H5Sget_simple_extent_ndims(space);
  if ((kind != H5T_INTEGER && kind != H5T_FLOAT && !ComplexParts(type)) || rank < 0 ||
      H5Sget_simple_extent_type(space) == H5S_NULL)
  {
    return {};
  }
  std::vector<hsize_t> shape(rank);
  H5Sget_simple_extent_dims(space, shape.data(), nullptr);
  return Sizes(shape.begin(), shape.end());
}

/** Empty if there is no such attribute, or if it is no single text. */
std::string
TextAttribute(hid_t object, const char * name)
{
  const Handle attribute(H5Aopen(object, name, H5P_DEFAULT));
  const Handle type(H5Aget_type(attribute));
  if (H5Tget_class(type) != H5T_STRING || H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))) != 1)
  {
    return {};
  }
  if (H5Tis_variable_str(type) <= 0)
  {
    std::string text(std::min<std::size_t>(H5Tget_size(type), 1 << 24), '\0');
    const bool  read = text.size() == H5Tget_size(type) && H5Aread(attribute, type, text.data()) >= 0;
    return read ? text.substr(0, text.find('\0')) : "";
  }
  char *      text = nullptr;
  std::string copy = H5Aread(attribute, type, &text) >= 0 && text != nullptr ? text : "";
  H5free_memory(text);
  return copy;
}

class Dataset : public Array
{
public:
  Dataset(std::shared_ptr<const void> file, hid_t dataset, bool scalar, std::string member)
    : m_File(std::move(file))
    , m_Dataset(dataset)
    , m_Scalar(scalar)
    , m_Member(std::move(member))
  {}

  void
  Read(const Sizes & first, const Sizes & size, double * values) override
  {
    if (!firstAxisFastest)
    {
      ReadStored({ first.begin(), first.end() }, { size.begin(), size.end() }, values);
      return;
    }
    std::vector<double> stored(static_cast<std::size_t>(ValueCount(size)));
    ReadStored({ first.rbegin(), first.rend() }, { size.rbegin(), size.rend() }, stored.data());
    OpenMemory({ stored.data(), "f8", size, DenseStrides(size, sizeof(double), true) }, name)
      ->Read(Sizes(size.size()), size, values);
  }

private:
  void
  ReadStored(const std::vector<hsize_t> & first, const std::vector<hsize_t> & size, double * values) const
  {
    const Session session;
    const Handle  memory(H5Screate_simple(static_cast<int>(size.size()), size.data(), nullptr));
    const Handle  space(H5Dget_space(m_Dataset));
    const bool    selected =
      m_Scalar || H5Sselect_hyperslab(space, H5S_SELECT_SET, first.data(), nullptr, size.data(), nullptr) >= 0;
    // A dataset that was declared but never written would read as zeros.
    H5D_space_status_t status = H5D_SPACE_STATUS_ERROR;
    if (H5Dget_space_status(m_Dataset, &status) >= 0 && status == H5D_SPACE_STATUS_NOT_ALLOCATED &&
        H5Pget_layout(Handle(H5Dget_create_plist(m_Dataset))) != H5D_VIRTUAL)
    {
      Refuse(name, " declares ", ShapeText(shape), " values, but none were written. Save the file again.");
    }
    const Handle type(m_Member.empty() ? H5Tcopy(H5T_NATIVE_DOUBLE) : H5Tcreate(H5T_COMPOUND, sizeof(double)));
    if (!m_Member.empty())
    {
      H5Tinsert(type, m_Member.c_str(), 0, H5T_NATIVE_DOUBLE);
    }
    if (!selected || H5Dread(m_Dataset, type, memory, space, H5P_DEFAULT, values) < 0)
    {
      Refuse("The values of ",
             name,
             " cannot be read: the file is damaged, or compressed in a way other than gzip or szip. Save it again.");
    }
  }

  std::shared_ptr<const void> m_File;
  Handle                      m_Dataset;
  bool                        m_Scalar;
  std::string                 m_Member;
};

/** Writing goes to memory first: the library cannot close a file cleanly after the disk has failed it. */
hid_t
CreateInMemory(const std::string & path)
{
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
  H5Pset_fapl_core(access, 1 << 20, false);
  return H5Fcreate(path.c_str(), H5F_ACC_TRUNC, H5P_DEFAULT, access);
}

hid_t
OpenUnlocked(const std::string & path)
{
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
  H5Pset_file_locking(access, true, true); // many network drives have no locks
#endif
  return H5Fopen(path.c_str(), H5F_ACC_RDONLY, access);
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

struct Hdf5File::Shared
{
  Shared(std::string name, hid_t opened)
    : path(std::move(name))
    , id(opened)
  {}
  std::string path;
  Handle      id;
};

bool
Hdf5File::HasSignature(const std::string & path)
{
  const std::string                        start = ReadBytes(path, 4096 + 8);
  const std::initializer_list<std::size_t> offsets{ 0, 512, 1024, 2048, 4096 };
  return std::any_of(offsets.begin(), offsets.end(), [&](std::size_t at) {
    return at < start.size() && start.compare(at, 8, "\x89HDF\r\n\x1A\n") == 0;
  });
}

Hdf5File::Hdf5File(const std::string & path, Mode mode)
{
  const Session session;
  m_File = std::make_shared<Shared>(path, mode == Mode::Read ? OpenUnlocked(path) : CreateInMemory(path));
  if (m_File->id < 0)
  {
    Refuse("The HDF5 file ",
           Named(path),
           " cannot be opened: it is cut short or damaged, or another program is writing it. Save or copy it again.");
  }
}

bool
Hdf5File::Has(const std::string & location) const
{
  const Session session;
  return Handle(H5Oopen(m_File->id, location.c_str(), H5P_DEFAULT)) >= 0;
}

std::vector<std::string>
Hdf5File::Children(const std::string & group) const
{
  const Session            session;
  std::vector<std::string> names;
  H5Literate_by_name(m_File->id, group.c_str(), H5_INDEX_NAME, H5_ITER_INC, nullptr, CollectName, &names, H5P_DEFAULT);
  return names;
}

Datasets
Hdf5File::NumericDatasets() const
{
  const Session            session;
  std::vector<std::string> locations;
  H5Lvisit(m_File->id, H5_INDEX_NAME, H5_ITER_INC, CollectName, &locations);
  Datasets datasets;
  for (const std::string & location : locations)
  {
    const Handle dataset(H5Dopen2(m_File->id, location.c_str(), H5P_DEFAULT));
    if (const std::optional<Sizes> shape = NumericShape(dataset))
    {
      datasets[location] = { *shape, ComplexParts(Handle(H5Dget_type(dataset))).has_value() };
    }
  }
  return datasets;
}

ArrayPointer
Hdf5File::Open(const std::string & location, bool reversed, bool allowComplex) const
{
  const Session              session;
  const Handle               dataset(H5Dopen2(m_File->id, location.c_str(), H5P_DEFAULT));
  const std::optional<Sizes> shape = NumericShape(dataset);
  if (!shape || ValueCount(*shape) == 0.0)
  {
    return nullptr;
  }
  const std::string              name = Quoted(location) + " in " + Named(m_File->path);
  const std::optional<PartNames> parts = ComplexParts(Handle(H5Dget_type(dataset)));
  if (parts && !allowComplex)
  {
    RefuseComplex(name);
  }
  const auto part = [&](const std::string & member) -> ArrayPointer {
    H5Iinc_ref(dataset);
    auto array = std::make_unique<Dataset>(m_File, dataset, shape->empty(), member);
    array->name = name;
    array->format = "HDF5";
    array->shape = shape->empty() ? Sizes{ 1 } : (reversed ? Sizes(shape->rbegin(), shape->rend()) : *shape);
    array->firstAxisFastest = reversed;
    return array;
  };
  ArrayPointer array = parts ? JoinParts(part((*parts)[0]), part((*parts)[1])) : part("");
  for (const char * key : { "units", "unit", "Units", "Unit" })
  {
    array->unit = array->unit.empty() ? TextAttribute(dataset, key) : array->unit;
  }
  array->readsInSlabs = H5Pget_layout(Handle(H5Dget_create_plist(dataset))) != H5D_CHUNKED;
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
  const Handle  dataset(H5Dopen2(m_File->id, location.c_str(), H5P_DEFAULT));
  const Handle  type(H5Dget_type(dataset));
  char *        text = nullptr;
  if (H5Tis_variable_str(type) <= 0 || H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset))) != 1 ||
      H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, &text) < 0 || text == nullptr)
  {
    return {};
  }
  std::string copy = text;
  H5free_memory(text);
  return copy;
}

std::vector<double>
Hdf5File::AttributeNumbers(const std::string & location, const std::string & name) const
{
  const Session session;
  const Handle  attribute(
    H5Aopen(Handle(H5Oopen(m_File->id, location.c_str(), H5P_DEFAULT)), name.c_str(), H5P_DEFAULT));
  const hssize_t count = std::max<hssize_t>(H5Sget_simple_extent_npoints(Handle(H5Aget_space(attribute))), 0);
  RequireMemory(sizeof(double) * static_cast<double>(count), "The attribute " + Quoted(name), "Check the file.");
  std::vector<double> values(count);
  return count > 0 && H5Aread(attribute, H5T_NATIVE_DOUBLE, values.data()) >= 0 ? values : std::vector<double>();
}

std::string
Hdf5File::AttributeString(const std::string & location, const std::string & name) const
{
  const Session session;
  return TextAttribute(Handle(H5Oopen(m_File->id, location.c_str(), H5P_DEFAULT)), name.c_str());
}

void
Hdf5File::Write(const std::string & location, const Sizes & shape, const double * values)
{
  const Session session;
  WriteDataset(m_File->id, location, shape, H5T_NATIVE_DOUBLE, values);
}

void
Hdf5File::Write(const std::string & location, const Sizes & shape, const std::int64_t * values)
{
  const Session session;
  WriteDataset(m_File->id, location, shape, H5T_NATIVE_INT64, values);
}

void
Hdf5File::Write(const std::string & location, const Sizes & shape, const float * values)
{
  const Session session;
  WriteDataset(m_File->id, location, shape, H5T_NATIVE_FLOAT, values);
}

void
Hdf5File::Write(const std::string & location, const std::string & text)
{
  const Session session;
  const Handle  type(H5Tcopy(H5T_C_S1));
  H5Tset_size(type, H5T_VARIABLE);
  H5Tset_cset(type, H5T_CSET_UTF8);
  const char * characters = text.c_str();
  WriteDataset(m_File->id, location, {}, type, &characters);
}

void
Hdf5File::MakeGroup(const std::string & location)
{
  const Session session;
  const Handle  group(H5Gcreate2(m_File->id, location.c_str(), WithParents(), H5P_DEFAULT, H5P_DEFAULT));
}

void
Hdf5File::Close()
{
  const Session session;
  H5Fflush(m_File->id, H5F_SCOPE_GLOBAL);
  std::vector<char> image(std::max<ssize_t>(H5Fget_file_image(m_File->id, nullptr, 0), 1));
  if (H5Fget_file_image(m_File->id, image.data(), image.size()) <= 0)
  {
    Fail("The HDF5 file " + Named(m_File->path) + " could not be made.");
  }
  WriteBytes(m_File->path, image.data(), image.size());
  m_File.reset();
}
} // namespace itk::pat
