#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace itk::pat
{
/** Writes outputs without putting any old file at risk. Each is made in a hidden folder beside its target, together
 * with any companion files, and all are renamed into place at the end. Until then, destruction leaves no trace. */
class Staging
{
public:
  Staging() = default;
  Staging(const Staging &) = delete;
  Staging &
  operator=(const Staging &) = delete;
  ~Staging();

  /** Marks a file as one that no output may replace. */
  void
  Protect(const std::string & input);

  /** The path to write to instead of `target`, with a lower-case extension. It refuses a target that cannot be written.
   */
  std::string
  Add(const std::string & target);

  /** Refuses an input, and what is no plain file. */
  void
  RequireReplaceable(const std::filesystem::path & target) const;

  void
  Commit();

private:
  struct Entry
  {
    std::filesystem::path target;
    std::filesystem::path staged;
  };

  std::vector<std::filesystem::path> m_Inputs;
  std::vector<Entry>                 m_Entries;
};
} // namespace itk::pat
