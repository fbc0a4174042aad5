// An HDF5 dataset of real numbers, complex numbers or truth values as an Array.
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/array/Boxes.h"
#include "io/array/Chunks.h"
#include "io/array/Hdf5Library.h"

#include <algorithm>

namespace itk::pat::hdf5
{
namespace
{
using PartNames = std::array<std::string, 2>;

bool
IsNumber(H5T_class_t kind)
{
  return kind == H5T_INTEGER || kind == H5T_FLOAT;
}

/** The members of a compound that is a complex number, as h5py, MATLAB and Octave name them. */
std::optional<PartNames>
ComplexParts(hid_t type)
{
  const auto has = [&](const std::string & member) {
    const int index = H5Tget_member_index(type, member.c_str());
    return index >= 0 && IsNumber(H5Tget_member_class(type, index));
  };
  for (const PartNames & names : { PartNames{ "r", "i" }, PartNames{ "real", "imag" }, PartNames{ "re", "im" } })
  {
    if (H5Tget_class(type) == H5T_COMPOUND && H5Tget_nmembers(type) == 2 && has(names[0]) && has(names[1]))
    {
      return names;
    }
  }
  return {};
}

/** As h5py stores NumPy's bool. */
bool
IsBoolean(hid_t type)
{
  return H5Tget_class(type) == H5T_ENUM && H5Tget_nmembers(type) == 2 && H5Tget_member_index(type, "TRUE") >= 0;
}

bool
FitsFloat(hid_t type, const std::string & member)
{
  const Handle part(member.empty() ? H5Tcopy(type)
                                   : H5Tget_member_type(type, H5Tget_member_index(type, member.c_str())));
  return H5Tget_size(part) <= (H5Tget_class(part) == H5T_FLOAT ? sizeof(float) : sizeof(std::int16_t));
}

[[noreturn]] void
RefuseUnreadable(hid_t dataset, const std::string & name)
{
  RefuseIfNewer(name);
  const Handle creation(H5Dget_create_plist(dataset));
  for (int n = 0; n < H5Pget_nfilters(creation); ++n)
  {
    std::array<char, 64> label{};
    const H5Z_filter_t   filter =
      H5Pget_filter2(creation, n, nullptr, nullptr, nullptr, label.size() - 1, label.data(), nullptr);
    if (H5Zfilter_avail(filter) <= 0)
    {
      Refuse(name,
             " is compressed with the HDF5 filter ",
             filter,
             label[0] != '\0' ? ", " + Quoted(label.data()) : "",
             ", which is not installed. Set HDF5_PLUGIN_PATH to the folder of its plugin, or save the file with gzip.");
    }
  }
  Refuse("The values of ", name, " cannot be read: the file is damaged. Save or copy it again.");
}

/** A dataset of real numbers, or one member of a compound. It keeps its file open. */
class Dataset : public Array
{
public:
  Dataset(hid_t dataset, std::string member)
    : m_Dataset(dataset)
    , m_Member(std::move(member))
  {
    H5Iinc_ref(dataset);
  }

  void
  Read(const Sizes & first, const Sizes & size, double * values) override
  {
    if (!firstAxisFastest)
    {
      ReadStored({ first.begin(), first.end() }, { size.begin(), size.end() }, values);
      return;
    }
    std::vector<double> stored(ValuesIn(size));
    ReadStored({ first.rbegin(), first.rend() }, { size.rbegin(), size.rend() }, stored.data());
    OpenMemory({ stored.data(), "f8", size, DenseStrides(size, sizeof(double), true) }, name)
      ->Read(Sizes(size.size()), size, values);
  }

private:
  /** A dataset that was declared but never written would read as zeros. */
  void
  RequireWritten() const
  {
    const Handle       creation(H5Dget_create_plist(m_Dataset));
    H5D_space_status_t status = H5D_SPACE_STATUS_ERROR;
    if (H5Dget_space_status(m_Dataset, &status) >= 0 && status == H5D_SPACE_STATUS_NOT_ALLOCATED &&
        H5Pget_layout(creation) != H5D_VIRTUAL && H5Pget_external_count(creation) <= 0)
    {
      Refuse(name, " declares ", ShapeText(shape), " values, but none were written. Save the file again.");
    }
  }

  void
  ReadStored(const std::vector<hsize_t> & first, const std::vector<hsize_t> & size, double * values)
  {
    const Session session;
    if (!m_Checked) // the check walks over all chunks
    {
      RequireWritten();
      m_Checked = true;
    }
    const Handle memory(H5Screate_simple(static_cast<int>(size.size()), size.data(), nullptr));
    const Handle space(H5Dget_space(m_Dataset));
    const Handle type(m_Member.empty() ? H5Tcopy(H5T_NATIVE_DOUBLE) : H5Tcreate(H5T_COMPOUND, sizeof(double)));
    if (!m_Member.empty())
    {
      H5Tinsert(type, m_Member.c_str(), 0, H5T_NATIVE_DOUBLE);
    }
    const bool selected = H5Sget_simple_extent_ndims(space) == 0 ||
                          H5Sselect_hyperslab(space, H5S_SELECT_SET, first.data(), nullptr, size.data(), nullptr) >= 0;
    if (!selected || H5Dread(m_Dataset, type, memory, space, H5P_DEFAULT, values) < 0)
    {
      RefuseUnreadable(m_Dataset, name);
    }
  }

  Handle      m_Dataset;
  std::string m_Member;
  bool        m_Checked = false;
};
} // namespace

Sizes
ChunkOf(hid_t dataset)
{
  const Handle                      creation(H5Dget_create_plist(dataset));
  std::array<hsize_t, H5S_MAX_RANK> chunk{};
  const int rank = H5Pget_layout(creation) == H5D_CHUNKED ? H5Pget_chunk(creation, H5S_MAX_RANK, chunk.data()) : 0;
  return { chunk.begin(), chunk.begin() + std::max(rank, 0) };
}

std::optional<DatasetEntry>
Describe(hid_t object)
{
  const Handle type(H5Dget_type(object));
  const Handle space(H5Dget_space(object));
  const int    rank = H5Sget_simple_extent_ndims(space);
  const bool   isComplex = ComplexParts(type).has_value();
  if (!(IsNumber(H5Tget_class(type)) || isComplex || IsBoolean(type)) || rank < 0 ||
      H5Sget_simple_extent_type(space) == H5S_NULL)
  {
    return {};
  }
  std::vector<hsize_t> shape(rank);
  H5Sget_simple_extent_dims(space, shape.data(), nullptr);
  return DatasetEntry{ Sizes(shape.begin(), shape.end()), isComplex, IsBoolean(type) };
}

ArrayPointer
OpenDataset(hid_t object, const std::string & name, bool reversed)
{
  const std::optional<DatasetEntry> entry = Describe(object);
  if (!entry || ValueCount(entry->shape) == 0.0)
  {
    return nullptr;
  }
  Sizes shape = entry->shape.empty() ? Sizes{ 1 } : entry->shape;
  Sizes chunk = ChunkOf(object);
  if (reversed)
  {
    std::reverse(shape.begin(), shape.end());
    std::reverse(chunk.begin(), chunk.end());
  }
  const Handle type(H5Dget_type(object));
  const auto   part = [&](const std::string & member) {
    ArrayPointer array = std::make_unique<Dataset>(object, member);
    array->name = name;
    array->format = "HDF5";
    array->shape = shape;
    array->firstAxisFastest = reversed;
    array->readsInSlabs = chunk.empty();
    return chunk.size() == shape.size() ? UnpackChunksOnce(std::move(array), chunk, FitsFloat(type, member))
                                          : std::move(array);
  };
  const std::optional<PartNames> parts = ComplexParts(type);
  ArrayPointer                   array = part(parts ? (*parts)[0] : "");
  array->imaginary = parts ? part((*parts)[1]) : nullptr;
  for (const char * key : { "units", "unit", "Units", "Unit" })
  {
    array->unit = array->unit.empty() ? TextAttribute(object, key) : array->unit;
  }
  return array;
}
} // namespace itk::pat::hdf5
