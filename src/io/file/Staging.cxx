#include "io/file/Staging.h"

#include "core/Refuse.h"
#include "io/file/Files.h"

#include <random>
#include <set>

namespace itk::pat
{
namespace fs = std::filesystem;

Staging::~Staging()
{
  for (const Entry & entry : m_Entries)
  {
    std::error_code ignored;
    fs::remove_all(entry.staged.parent_path(), ignored);
  }
}

void
Staging::Protect(const std::string & input)
{
  m_Inputs.emplace_back(input);
}

void
Staging::RequireReplaceable(const fs::path & target) const
{
  std::error_code error;
  for (const fs::path & input : m_Inputs)
  {
    if (fs::equivalent(input, target, error))
    {
      Refuse("The output ",
             Named(target.string()),
             " would overwrite the input ",
             Named(input.string()),
             ". Choose another name.");
    }
  }
  if (const fs::file_status status = fs::status(target, error); fs::exists(status) && !fs::is_regular_file(status))
  {
    Refuse("The output ",
           Named(target.string()),
           " is ",
           fs::is_directory(status) ? "a folder" : "a device or a pipe",
           ". Name a file.");
  }
}

std::string
Staging::Add(const std::string & target)
{
  std::error_code error;
  const fs::path  resolved = fs::weakly_canonical(fs::absolute(target, error), error); // a link is written through
  if (error)
  {
    Refuse("The output ", Named(target), " cannot be written: ", error.message(), ".");
  }
  RequireReplaceable(target);
  for (const Entry & entry : m_Entries)
  {
    if (entry.target == resolved)
    {
      Refuse("The output ", Named(target), " is named twice.");
    }
  }
  if (!fs::is_directory(resolved.parent_path(), error))
  {
    Refuse("The folder of the output ", Named(target), " does not exist. Create it first.");
  }
  const fs::path folder =
    resolved.parent_path() / Text(".itkpat-", std::hex, std::random_device()(), std::random_device()());
  if (!fs::create_directory(folder, error))
  {
    Refuse("The output ", Named(target), " cannot be written: ", error.message(), ". Choose another folder.");
  }
  std::string       name = fs::path(target).filename().string();
  const std::string extension = Extension(name);
  m_Entries.push_back({ resolved, folder / name.replace(name.size() - extension.size(), extension.size(), extension) });
  return m_Entries.back().staged.string();
}

void
Staging::Commit()
{
  // Companions come first, so that a file never names one that is not there yet.
  std::vector<Entry> moves;
  for (const Entry & entry : m_Entries)
  {
    for (const fs::directory_entry & file : fs::directory_iterator(entry.staged.parent_path()))
    {
      if (file.path() != entry.staged)
      {
        moves.push_back({ entry.target.parent_path() / file.path().filename(), file.path() });
      }
    }
  }
  moves.insert(moves.end(), m_Entries.begin(), m_Entries.end());
  std::set<fs::path> targets;
  for (const Entry & move : moves)
  {
    RequireReplaceable(move.target);
    if (!targets.insert(move.target).second)
    {
      Refuse("Two outputs would both write ", Named(move.target.filename().string()), ". Give them other names.");
    }
  }
  for (const Entry & move : moves)
  {
    std::error_code error;
    if (const fs::file_status old = fs::status(move.target, error); fs::exists(old))
    {
      fs::permissions(move.staged, old.permissions(), error);
    }
    fs::rename(move.staged, move.target, error);
    if (error)
    {
      Fail("The output " + Named(move.target.string()) + " could not be put in place: " + error.message() + ".");
    }
  }
}
} // namespace itk::pat
