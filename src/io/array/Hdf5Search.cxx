// Finds the wanted array in an HDF5 file: through groups and links, and through the cells and structs of a MAT file of
// version 7.3, whose arrays get the names that they have in version 5.
#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/Formats.h"
#include "io/array/Hdf5Library.h"
#include "io/file/Files.h"

#include <algorithm>
#include <deque>
#include <filesystem>
#include <set>

namespace itk::pat
{
namespace
{
using namespace hdf5;

/** How to reach an object: from the root, or from what a reference points to. */
struct Place
{
  std::string               name; /**< For the user. */
  std::optional<hobj_ref_t> reference{};
  std::string               location{};
  bool                      linked = false; /**< Its last step is a soft or external link, which may dangle. */
};

std::string
Within(const std::string & parent, const std::string & child)
{
  return parent.empty() ? child : parent + "/" + child;
}

Handle
OpenPlace(hid_t file, const Place & place)
{
  if (!place.reference)
  {
    return OpenObject(file, place.location.empty() ? "/" : place.location);
  }
  Handle start = OpenReferenced(file, *place.reference);
  return place.location.empty() ? std::move(start) : OpenObject(start, place.location);
}

/** Equal for all the names of one object. */
std::string
Identity(hid_t object)
{
  std::error_code   ignored;
  const std::string file = std::filesystem::weakly_canonical(FileOf(object), ignored).string();
#if H5_VERSION_GE(1, 12, 0)
  H5O_info2_t info{};
  H5Oget_info3(object, &info, H5O_INFO_BASIC);
  return std::string(reinterpret_cast<const char *>(&info.token), sizeof info.token) + file;
#else
  H5O_info_t info{};
  H5Oget_info2(object, &info, H5O_INFO_BASIC);
  return Text(info.addr, ' ', file);
#endif
}

/** MATLAB stores these as numbers too, but they are none. */
bool
IsMatlabOddity(hid_t object, const std::string & name)
{
  return StartsWith(name, "#") || TextAttribute(object, "MATLAB_class") == "char" ||
         H5Aexists(object, "MATLAB_empty") > 0 || H5Aexists(object, "MATLAB_sparse") > 0 ||
         H5Aexists(object, "MATLAB_object_decode") > 0;
}

/** The members of a cell, "c{2}", or one field of each member of an array of structs, "s(2)/field". */
std::vector<Place>
MatlabMembers(hid_t dataset, const std::string & name)
{
  if (H5Tequal(Handle(H5Dget_type(dataset)), H5T_STD_REF_OBJ) <= 0)
  {
    return {};
  }
  const hssize_t count = std::max<hssize_t>(H5Sget_simple_extent_npoints(Handle(H5Dget_space(dataset))), 0);
  RequireMemory(sizeof(Place) * static_cast<double>(count), "The cell " + Quoted(name), "Check the file.");
  std::vector<hobj_ref_t> references(count);
  if (count == 0 || H5Dread(dataset, H5T_STD_REF_OBJ, H5S_ALL, H5S_ALL, H5P_DEFAULT, references.data()) < 0)
  {
    return {};
  }
  const std::size_t  field = name.rfind('/');
  const bool         cell = field == std::string::npos || TextAttribute(dataset, "MATLAB_class") == "cell";
  std::vector<Place> members(count);
  for (std::size_t n = 0; n < members.size(); ++n)
  {
    members[n].name =
      cell ? Text(name, "{", n + 1, "}") : Text(name.substr(0, field), "(", n + 1, ")", name.substr(field));
    members[n].reference = references[n];
    members[n].linked = true;
  }
  return members;
}

struct Contents
{
  Contents(hid_t file, bool matlab)
  {
    // Links wait at the back, so that a group is listed under its own name.
    for (std::deque<Place> waiting(1); !waiting.empty();)
    {
      const Place place = waiting.front();
      waiting.pop_front();
      Handle object(-1);
      try
      {
        object = OpenPlace(file, place);
      }
      catch (const NewerType & refusal)
      {
        unreadable = refusal.GetDescription();
        continue;
      }
      if (object < 0 && !place.linked)
      {
        Refuse(Quoted(place.name),
               " in ",
               Named(FileOf(file)),
               " cannot be opened: the file is damaged. Save or copy it again.");
      }
      if (object < 0 || (matlab && IsMatlabOddity(object, place.name)))
      {
        continue;
      }
      if (std::optional<DatasetEntry> entry = Describe(object))
      {
        Add(place, object, *entry, matlab);
      }
      else if (m_Entered.insert(Identity(object)).second)
      {
        Enter(place, object, matlab, waiting);
      }
    }
  }

  Datasets                     datasets;
  std::map<std::string, Place> places;
  std::string                  unreadable; /**< Why a dataset is missing from these, if one is. */

private:
  void
  Add(const Place & place, hid_t dataset, DatasetEntry & entry, bool matlab)
  {
    if (matlab)
    {
      std::reverse(entry.shape.begin(), entry.shape.end());
      entry.isMask = TextAttribute(dataset, "MATLAB_class") == "logical";
    }
    entry.object = Identity(dataset);
    datasets[place.name] = entry;
    places[place.name] = place;
  }

  static void
  Enter(const Place & place, hid_t object, bool matlab, std::deque<Place> & waiting)
  {
    for (const std::string & child : ChildrenOf(object))
    {
      H5L_info_t link{};
      H5Lget_info(object, child.c_str(), &link, H5P_DEFAULT);
      const Place next{
        Within(place.name, child), place.reference, Within(place.location, child), link.type != H5L_TYPE_HARD
      };
      waiting.insert(next.linked ? waiting.end() : waiting.begin(), next);
    }
    if (matlab)
    {
      const std::vector<Place> members = MatlabMembers(object, place.name);
      waiting.insert(waiting.end(), members.begin(), members.end());
    }
  }

  std::set<std::string> m_Entered;
};

/** A whole path needs no search. So it may lead through any link, and nothing else in the file is looked at. */
Place
Find(hid_t                      file,
     const std::string &        path,
     const ArrayRequest &       request,
     bool                       matlab,
     std::vector<std::string> & warnings)
{
  for (std::string location : { request.dataset, CanonicalDataset(request.dataset) })
  {
    location.erase(0, location.find_first_not_of('/'));
    if (!location.empty() && Describe(OpenObject(file, location)))
    {
      return { location, {}, location };
    }
  }
  const Contents contents(file, matlab);
  if (contents.unreadable.empty())
  {
    return contents.places.at(ChooseDataset(contents.datasets, request, path));
  }
  // What cannot be read is no array of real numbers, so one that clearly fits may still be used.
  if (request.allowComplex)
  {
    Refuse(contents.unreadable);
  }
  try
  {
    const std::string name = ChooseDataset(contents.datasets, request, path);
    warnings.push_back(Quoted(name) + " is used, but another dataset, which may be complex, could not be looked at: " +
                       contents.unreadable);
    return contents.places.at(name);
  }
  catch (const PhotoacousticInputError & refusal)
  {
    Refuse(refusal.GetDescription(), " Also, ", contents.unreadable);
  }
}
} // namespace

ArrayPointer
OpenHdf5(const std::string & path, const ArrayRequest & request)
{
  constexpr std::string_view Matlab = "MATLAB";
  const bool                 matlab = ReadBytes(path, Matlab.size()) == Matlab;
  const Session              session;
  const Handle               file = OpenFile(path);
  std::vector<std::string>   warnings;
  const Place                place = Find(file, path, request, matlab, warnings);
  const std::string          name = Quoted(place.name) + " in " + Named(path);
  ArrayPointer               array = OpenDataset(OpenPlace(file, place), name, matlab);
  if (!array)
  {
    Refuse(name, " holds no values.");
  }
  array->warnings = warnings;
  array->format = (matlab ? "MAT v7.3, " : "HDF5, ") + Printable(place.name);
  return array;
}
} // namespace itk::pat
