// Opens HDF5 objects. A file can name others in three ways: external links, external storage and virtual datasets.
// Each such file must lie in its folder and be whole, since the library reads zeros in place of what is missing.
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/array/Hdf5Library.h"
#include "io/file/Files.h"

#include <exception>
#include <set>

namespace itk::pat::hdf5
{
namespace
{
/** Virtual datasets may be made of virtual ones this many times over. It ends a circle of them. */
constexpr int DeepestVirtual = 3;

/** The library's default. */
constexpr std::size_t LeastCacheBytes = 1 << 20;

/** No exception may pass through the library, so CheckLink() leaves its refusal here. */
thread_local std::exception_ptr linkRefusal;

/** Called before an external link is followed. */
herr_t
CheckLink(const char * parent, const char *, const char * child, const char *, unsigned *, hid_t, void *)
{
  try
  {
    OpenFile(FileNamedIn(parent, child));
    return 0;
  }
  catch (...)
  {
    linkRefusal = std::current_exception();
    return -1;
  }
}

void
CheckExternalStorage(hid_t dataset, hid_t creation)
{
  constexpr std::size_t LongestPath = 4096;
  if (H5Pget_external_count(creation) <= 0)
  {
    return;
  }
  const auto values = static_cast<hsize_t>(H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset))));
  hsize_t    left = values * H5Tget_size(Handle(H5Dget_type(dataset)));
  for (int n = 0; n < H5Pget_external_count(creation); ++n)
  {
    std::array<char, LongestPath + 1> name{};
#if H5_VERSION_GE(2, 0, 0)
    HDoff_t offset = 0;
#else
    off_t offset = 0;
#endif
    hsize_t bytes = 0;
    H5Pget_external(creation, n, LongestPath, name.data(), &offset, &bytes);
    const std::string path = FileNamedIn(FileOf(dataset), name.data());
    bytes = std::min(bytes, left);
    left -= bytes;
    if (bytes > 0 && InputSize(path) < offset + bytes)
    {
      Refuse(
        "The file ", Named(path), ", which holds values of ", Named(FileOf(dataset)), ", is cut short. Copy it again.");
    }
  }
}

void
CheckVirtualSources(hid_t dataset, hid_t creation, int depth)
{
  std::size_t count = 0;
  if (H5Pget_layout(creation) != H5D_VIRTUAL || H5Pget_virtual_count(creation, &count) < 0)
  {
    return;
  }
  const std::string                             owner = FileOf(dataset);
  std::set<std::pair<std::string, std::string>> sources;
  for (std::size_t n = 0; n < count; ++n)
  {
    sources.emplace(
      NameBy([=](char * name, std::size_t size) { return H5Pget_virtual_filename(creation, n, name, size); }),
      NameBy([=](char * name, std::size_t size) { return H5Pget_virtual_dsetname(creation, n, name, size); }));
  }
  for (const auto & [file, location] : sources)
  {
    if (depth >= DeepestVirtual || file.find('%') != std::string::npos || location.find('%') != std::string::npos)
    {
      Refuse("A virtual dataset in ",
             Named(owner),
             " names its sources by a pattern, or through too many other virtual ones. Save it as a plain dataset.");
    }
    const std::string path = file == "." ? owner : FileNamedIn(owner, file);
    if (OpenObject(OpenFile(path), location, depth + 1) < 0)
    {
      Refuse("A virtual dataset in ",
             Named(owner),
             " is made of ",
             Quoted(location),
             " in ",
             Named(path),
             ", which is missing.");
    }
  }
}

/** open(properties) is the library's call. */
template <typename TOpen>
Handle
OpenChecked(const std::string & name, int depth, const TOpen & open)
{
  linkRefusal = nullptr;
  const Handle access(H5Pcreate(H5P_DATASET_ACCESS));
  H5Pset_elink_cb(access, CheckLink, nullptr);
  H5Pset_efile_prefix(access, "${ORIGIN}"); // else the library looks in the working folder
  Handle object(open(access));
  if (linkRefusal)
  {
    std::rethrow_exception(std::exchange(linkRefusal, nullptr));
  }
  if (object < 0)
  {
    RefuseIfNewer(name);
    return object;
  }
  if (H5Iget_type(object) != H5I_DATASET)
  {
    return object;
  }
  const Handle creation(H5Dget_create_plist(object));
  CheckExternalStorage(object, creation);
  CheckVirtualSources(object, creation, depth);

  // A chunk that is read in parts must stay unpacked meanwhile. The cache's size is settled on opening.
  const auto chunkBytes =
    static_cast<std::size_t>(ValueCount(ChunkOf(object))) * H5Tget_size(Handle(H5Dget_type(object)));
  H5Pset_chunk_cache(
    access, H5D_CHUNK_CACHE_NSLOTS_DEFAULT, std::max(chunkBytes, LeastCacheBytes), H5D_CHUNK_CACHE_W0_DEFAULT);
  object = Handle(-1);
  object = Handle(open(access));
  return object;
}
} // namespace

Handle
OpenObject(hid_t parent, const std::string & location, int depth)
{
  return OpenChecked(Quoted(location) + " in " + Named(FileOf(parent)), depth, [&](hid_t access) {
    const hid_t dataset = H5Dopen2(parent, location.c_str(), access);
    return dataset >= 0 ? dataset : H5Oopen(parent, location.c_str(), access);
  });
}

Handle
OpenReferenced(hid_t file, const hobj_ref_t & reference)
{
  return OpenChecked("A cell in " + Named(FileOf(file)), 0, [&](hid_t access) {
    return H5Rdereference2(file, access, H5R_OBJECT, &reference);
  });
}
} // namespace itk::pat::hdf5
