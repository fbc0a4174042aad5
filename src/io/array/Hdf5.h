// HDF5 files, for the formats that know where in them their fields are.
#pragma once

#include "io/array/Array.h"

#include <variant>

namespace itk::pat
{
namespace hdf5
{
class Handle;
}

/** An open HDF5 file. The library prints no errors, and is used by one thread at a time. */
class Hdf5File
{
public:
  enum class Mode
  {
    Read,
    Create
  };

  using Values = std::variant<const double *, const std::int64_t *, const float *>;

  /** True if the file has HDF5's signature, at its start or after a user block such as MATLAB's. */
  static bool
  HasSignature(const std::string & path);

  Hdf5File(const std::string & path, Mode mode);

  [[nodiscard]] bool
  Has(const std::string & location) const;

  /** The names within a group; none if it does not exist. */
  [[nodiscard]] std::vector<std::string>
  Children(const std::string & group) const;

  /** A dataset of numbers, or null. A complex one is refused. */
  [[nodiscard]] ArrayPointer
  Open(const std::string & location) const;

  /** All numbers of a dataset; none if it is missing or holds text. */
  [[nodiscard]] std::vector<double>
  Numbers(const std::string & location) const;

  /** A dataset's text; empty if it is missing or holds none. */
  [[nodiscard]] std::string
  String(const std::string & location) const;

  /** All numbers of an attribute of a group or dataset; none if it is missing or holds text. */
  [[nodiscard]] std::vector<double>
  AttributeNumbers(const std::string & location, const std::string & name) const;

  /** An attribute's text; empty if it is missing or is no single text. */
  [[nodiscard]] std::string
  AttributeString(const std::string & location, const std::string & name) const;

  /** Each makes the groups that it needs. An empty shape is a scalar. */
  void
  Write(const std::string & location, const Sizes & shape, Values values);
  void
  Write(const std::string & location, const std::string & text);
  void
  MakeGroup(const std::string & location);

  /** Throws if what was written does not reach the disk. */
  void
  Close();

private:
  std::string                   m_Path;
  std::shared_ptr<hdf5::Handle> m_File;
};
} // namespace itk::pat
