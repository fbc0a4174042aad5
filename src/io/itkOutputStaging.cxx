#include "itkOutputStaging.h"

#include "core/Refuse.h"
#include "io/file/Files.h"
#include "io/image/ImageHeaders.h"

#include <filesystem>
#include <random>
#include <set>

namespace itk
{
using namespace pat;
namespace fs = std::filesystem;

OutputStaging::~OutputStaging()
{
  for (const Entry & entry : m_Entries)
  {
    std::error_code ignored;
    fs::remove_all(fs::path(entry.staged).parent_path(), ignored);
  }
}

void
OutputStaging::Protect(const std::string & input)
{
  m_Inputs.push_back(input);
  m_Inputs.push_back(PixelFileOf(input));
}

void
OutputStaging::RequireReplaceable(const std::string & target) const
{
  std::error_code error;
  for (const std::string & input : m_Inputs)
  {
    if (fs::equivalent(input, target, error))
    {
      Refuse("The output ", Named(target), " would overwrite the input ", Named(input), ". Choose another name.");
    }
  }
  if (const fs::file_status status = fs::status(target, error); fs::exists(status) && !fs::is_regular_file(status))
  {
    Refuse("The output ",
           Named(target),
           " is ",
           fs::is_directory(status) ? "a folder" : "a device or a pipe",
           ". Name a file.");
  }
}

void
OutputStaging::RequireOwnPixelFile(const std::string & header) const
{
  const fs::path pixels = fs::path(header).replace_extension(Extension(header) == ".hdr" ? ".img" : ".raw");
  RequireReplaceable(pixels.string());
  std::error_code error;
  if (fs::exists(pixels, error) && !(fs::is_regular_file(header, error) && fs::file_size(header, error) > 0 &&
                                     fs::equivalent(PixelFileOf(header), pixels, error)))
  {
    Refuse("The output ",
           Named(header),
           " would overwrite ",
           Named(pixels.string()),
           " with its pixels. Choose another name, or delete that file.");
  }
}

std::string
OutputStaging::Add(const std::string & target)
{
  if (IsAmong(Extension(target), { ".mhd", ".nhdr", ".hdr" }))
  {
    RequireOwnPixelFile(target);
  }
  std::error_code error;
  const fs::path  resolved = fs::weakly_canonical(fs::absolute(target, error), error); // a link is written through
  if (error)
  {
    Refuse("The output ", Named(target), " cannot be written: ", error.message(), ".");
  }
  RequireReplaceable(target);
  for (const Entry & entry : m_Entries)
  {
    if (entry.target == resolved.string())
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
  name.replace(name.size() - extension.size(), extension.size(), extension);
  m_Entries.push_back({ resolved.string(), (folder / name).string() });
  return m_Entries.back().staged;
}

void
OutputStaging::Commit()
{
  // Companions come first, so that a file never names one that is not there yet.
  std::vector<Entry> moves;
  for (const Entry & entry : m_Entries)
  {
    for (const fs::directory_entry & file : fs::directory_iterator(fs::path(entry.staged).parent_path()))
    {
      if (file.path() != entry.staged)
      {
        moves.push_back(
          { fs::path(entry.target).replace_filename(file.path().filename()).string(), file.path().string() });
      }
    }
  }
  moves.insert(moves.end(), m_Entries.begin(), m_Entries.end());
  std::set<std::string> targets;
  for (const Entry & move : moves)
  {
    RequireReplaceable(move.target);
    if (!targets.insert(move.target).second)
    {
      Refuse(
        "Two outputs would both write ", Named(fs::path(move.target).filename().string()), ". Give them other names.");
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
      Fail("The output " + Named(move.target) + " could not be put in place: " + error.message() + ".");
    }
  }
}
} // namespace itk
