// Locking, opening and the causes of failures in the HDF5 library, and the filter that we add to it.
#include "io/array/Hdf5Library.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "io/array/Lzf.h"
#include "io/file/Files.h"

#include <algorithm>
#include <cstring>

namespace itk::pat::hdf5
{
namespace
{
/** The number that the HDF Group has given to h5py's filter. */
constexpr H5Z_filter_t LzfFilter = 32000;

/** A longer text of fixed length can only be damage. */
constexpr std::size_t LongestText = 1 << 24;

std::recursive_mutex libraryLock;

/** Replaces a chunk's buffer, and gives the new length; 0 on failure. No exception may pass through the library. */
std::size_t
FilterLzf(unsigned flags, std::size_t, const unsigned *, std::size_t count, std::size_t * room, void ** buffer)
{
  try
  {
    const std::optional<std::string> plain =
      (flags & H5Z_FLAG_REVERSE) != 0 ? UnpackLzf({ static_cast<const char *>(*buffer), count }) : std::nullopt;
    void * unpacked = plain ? H5allocate_memory(plain->size(), false) : nullptr;
    if (!plain || unpacked == nullptr)
    {
      return 0;
    }
    std::memcpy(unpacked, plain->data(), plain->size());
    H5free_memory(std::exchange(*buffer, unpacked));
    *room = plain->size();
    return plain->size();
  }
  catch (const std::bad_alloc &)
  {
    return 0;
  }
}

/** A host program may have its own, which can also write. */
void
AddLzfFilter()
{
  static const H5Z_class2_t filter{ H5Z_CLASS_T_VERS, LzfFilter, 0, 1, "lzf", nullptr, nullptr, FilterLzf };
  if (H5Zfilter_avail(LzfFilter) <= 0)
  {
    H5Zregister(&filter);
  }
}
} // namespace

Session::Session()
  : m_Guard(libraryLock)
{
  H5Eget_auto2(H5E_DEFAULT, &m_Printer, &m_PrinterData);
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
}

Session::~Session()
{
  H5Eset_auto2(H5E_DEFAULT, m_Printer, m_PrinterData);
}

Handle::~Handle()
{
  if (m_Id >= 0)
  {
    const Session session;
    H5Idec_ref(m_Id);
  }
}

std::string
FileOf(hid_t object)
{
  return NameBy([=](char * name, std::size_t size) { return H5Fget_name(object, name, size); });
}

Handle
OpenFile(const std::string & path)
{
  AddLzfFilter();
  const Handle access(H5Pcreate(H5P_FILE_ACCESS));
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && H5_VERS_MINOR == 10)
  H5Pset_file_locking(access, true, true); // many network drives have no locks
#endif
  Handle file(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access));
  if (file < 0)
  {
    RefuseIfNewer(Named(path));
    Refuse("The HDF5 file ",
           Named(path),
           " cannot be opened: it is cut short or damaged, or another program is writing it. Save or copy it again.");
  }
  return file;
}

void
RefuseIfNewer(const std::string & name)
{
  // The library has no one code for this. It fails to decode a message in an object's header, and the first cause is
  // that the message's version cannot be loaded or is a bad value.
  std::vector<H5E_error2_t> errors;
  const H5E_walk2_t         collect = [](unsigned, const H5E_error2_t * error, void * all) -> herr_t {
    static_cast<std::vector<H5E_error2_t> *>(all)->push_back(*error);
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, collect, &errors);
  const bool undecoded = std::any_of(errors.begin(), errors.end(), [](const H5E_error2_t & error) {
    return error.maj_num == H5E_OHDR && error.min_num == H5E_CANTDECODE;
  });
  if (!undecoded || (errors[0].min_num != H5E_CANTLOAD && errors[0].min_num != H5E_BADVALUE))
  {
    return;
  }
  const std::string message = Text(name,
                                   " is in a newer version of HDF5 than this program's library, ",
                                   H5_VERS_MAJOR,
                                   '.',
                                   H5_VERS_MINOR,
                                   ", can read, unless it is damaged. Save it again in an older one, in h5py by "
                                   "leaving out libver='latest', or build with a newer library.");
  if (errors[0].maj_num == H5E_DATATYPE && errors[0].min_num == H5E_CANTLOAD)
  {
    throw NewerType("Photoacoustic", 0, message, "Photoacoustic");
  }
  Refuse(message);
}

std::vector<std::string>
ChildrenOf(hid_t group)
{
  const H5L_iterate_t collect = [](hid_t, const char * name, const H5L_info_t *, void * names) -> herr_t {
    static_cast<std::vector<std::string> *>(names)->emplace_back(name);
    return 0;
  };
  std::vector<std::string> names;
  if (H5Iget_type(group) == H5I_GROUP)
  {
    H5Literate(group, H5_INDEX_NAME, H5_ITER_INC, nullptr, collect, &names);
  }
  return names;
}

std::string
TextOf(hid_t object)
{
  const bool   isAttribute = H5Iget_type(object) == H5I_ATTR;
  const Handle type(isAttribute ? H5Aget_type(object) : H5Dget_type(object));
  const Handle space(isAttribute ? H5Aget_space(object) : H5Dget_space(object));
  const auto   read = [&](void * text) {
    return (isAttribute ? H5Aread(object, type, text) : H5Dread(object, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, text)) >=
           0;
  };
  if (H5Tget_class(type) != H5T_STRING || H5Sget_simple_extent_npoints(space) != 1 || H5Tget_size(type) > LongestText)
  {
    return {};
  }
  if (H5Tis_variable_str(type) <= 0)
  {
    std::string text(H5Tget_size(type), '\0');
    return read(text.data()) ? text.substr(0, text.find('\0')) : "";
  }
  char *      text = nullptr;
  std::string copy = read(static_cast<void *>(&text)) && text != nullptr ? text : "";
  H5free_memory(text);
  return copy;
}

std::string
TextAttribute(hid_t object, const char * name)
{
  return TextOf(Handle(H5Aopen(object, name, H5P_DEFAULT)));
}
} // namespace itk::pat::hdf5
