#include "io/file/Files.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "itkMacro.h"

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>

namespace itk::pat
{
namespace fs = std::filesystem;

std::uint64_t
InputSize(const std::string & path)
{
  std::error_code       error;
  const fs::file_status status = fs::status(path, error);
  if (status.type() == fs::file_type::not_found)
  {
    Refuse("The file ", Named(path), " does not exist. Check its name and folder.");
  }
  if (!error && !fs::is_regular_file(status))
  {
    Refuse(Named(path), " is ", fs::is_directory(status) ? "a folder" : "a device or a pipe", ". Name a file.");
  }
  const std::uint64_t size = fs::file_size(path, error);
  if (error || !std::ifstream(path))
  {
    Refuse("The file ",
           Named(path),
           " cannot be read: ",
           error ? error.message() : std::generic_category().message(errno),
           ".");
  }
  if (size == 0)
  {
    Refuse("The file ", Named(path), " is empty. Save or copy it again.");
  }
  return size;
}

std::string
FileNamedIn(const std::string & owner, const std::string & name)
{
  std::error_code error;
  const fs::path  path = fs::path(owner).parent_path() / name;
  const fs::path  folder = fs::weakly_canonical(fs::absolute(owner, error).parent_path(), error);
  const fs::path  target = fs::weakly_canonical(fs::absolute(path, error), error);
  if (folder.empty() || std::mismatch(folder.begin(), folder.end(), target.begin(), target.end()).first != folder.end())
  {
    Refuse(Named(owner),
           " refers to ",
           Named(name),
           ", which lies outside its folder and is therefore not opened. Put the two in one folder, and refer to the "
           "file by its bare name.");
  }
  if (!fs::is_regular_file(path, error))
  {
    Refuse(Named(owner), " refers to the file ", Named(name), ", which is missing. Copy it into the same folder.");
  }
  return path.string();
}

std::string
FileVersion(const std::string & path)
{
  std::error_code error;
  const auto      size = std::filesystem::file_size(path, error);
  const auto      date = error ? std::filesystem::file_time_type() : std::filesystem::last_write_time(path, error);
  return error ? "" : Text(size, " ", date.time_since_epoch().count());
}

std::string
ReadBytes(const std::string & path, std::uint64_t most)
{
  const std::uint64_t size = std::min(InputSize(path), most);
  RequireMemory(
    8.0 * static_cast<double>(size), "Reading " + Named(path) + " as text", "Save it in a binary format such as .npy.");
  std::string bytes(size, '\0');
  if (!std::ifstream(path, std::ios::binary).read(bytes.data(), static_cast<std::streamsize>(size)))
  {
    Refuse("The file ", Named(path), " cannot be read to its end.");
  }
  return bytes;
}

void
WriteBytes(const std::string & path, const void * bytes, std::size_t count, bool append)
{
  std::ofstream file(path, std::ios::binary | (append ? std::ios::app : std::ios::trunc));
  file.write(static_cast<const char *>(bytes), static_cast<std::streamsize>(count));
  file.close();
  if (!file)
  {
    Fail("Writing " + Named(fs::path(path).filename().string()) + " failed: " + std::generic_category().message(errno) +
         ".");
  }
}

void
Fail(const std::string & message)
{
  throw ExceptionObject("Photoacoustic", 0, message, "Photoacoustic");
}
} // namespace itk::pat
