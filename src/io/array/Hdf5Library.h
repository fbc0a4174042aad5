// What the Hdf5*.cxx files share: safe use of the C library, and the steps that Hdf5File is made of.
#pragma once

#include "io/array/Datasets.h"
#include "itkPhotoacousticInputError.h"
#include "itk_hdf5.h"

#include <mutex>
#include <utility>

namespace itk::pat::hdf5
{
/** Held around every use of the library: it keeps other threads out, and the error stack off the terminal. */
class Session
{
public:
  Session();
  Session(const Session &) = delete;
  Session &
  operator=(const Session &) = delete;
  ~Session();

private:
  std::lock_guard<std::recursive_mutex> m_Guard;
  H5E_auto2_t                           m_Printer = nullptr;
  void *                                m_PrinterData = nullptr;
};

/** Owns an identifier of any kind. It is negative if the call that should have made it failed. */
class Handle
{
public:
  explicit Handle(hid_t id)
    : m_Id(id)
  {}
  Handle(Handle && other) noexcept
    : m_Id(std::exchange(other.m_Id, -1))
  {}
  Handle &
  operator=(Handle && other) noexcept
  {
    std::swap(m_Id, other.m_Id);
    return *this;
  }
  ~Handle();

  operator hid_t() const
  {
    return m_Id;
  }

private:
  hid_t m_Id;
};

/** A name that the library gives by filling a buffer, as get(buffer, size). */
template <typename TGet>
std::string
NameBy(const TGet & get)
{
  const ssize_t length = get(nullptr, 0);
  std::string   name(length > 0 ? length : 0, '\0');
  get(name.data(), name.size() + 1);
  return name;
}

/** The path of the file that an object is in. */
std::string
FileOf(hid_t object);

/** Opens a file for reading, or refuses it. */
Handle
OpenFile(const std::string & path);

/** The refusal of a dataset whose type is too new for our library. Real numbers have no such type; records, complex
 * numbers and truth values may. */
class NewerType : public PhotoacousticInputError
{
public:
  using PhotoacousticInputError::PhotoacousticInputError;
};

/** To be called right after a call has failed. It refuses if the cause is a format that our library is too old for. */
void
RefuseIfNewer(const std::string & name);

/** The names within a group. */
std::vector<std::string>
ChildrenOf(hid_t group);

/** Empty if there is no such attribute, or if it is no single text. */
std::string
TextAttribute(hid_t object, const char * name);

/** Empty if the dataset or attribute is no single text. */
std::string
TextOf(hid_t object);

// Hdf5Links.cxx

/** A group or dataset; negative if there is none. It refuses one that leads to a file outside its own file's folder.
 * `depth` counts the virtual datasets that have led to it. */
Handle
OpenObject(hid_t parent, const std::string & location, int depth = 0);

/** The same for a reference. */
Handle
OpenReferenced(hid_t file, const hobj_ref_t & reference);

// Hdf5Dataset.cxx

/** Empty unless the dataset is stored in chunks. */
Sizes
ChunkOf(hid_t dataset);

/** The shape as stored, and the kind of numbers; nothing for an object that holds none. */
std::optional<DatasetEntry>
Describe(hid_t object);

/** A dataset of numbers, or null. With `reversed` its axes are in MATLAB's order. */
ArrayPointer
OpenDataset(hid_t object, const std::string & name, bool reversed);
} // namespace itk::pat::hdf5
