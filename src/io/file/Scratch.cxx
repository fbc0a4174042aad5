// The first bytes lie in memory, and the rest in a file that has no name where the system allows that.
#include "io/file/Scratch.h"

#include "core/Refuse.h"
#include "io/file/Files.h"

#include <algorithm>
#include <random>

namespace itk::pat
{
namespace fs = std::filesystem;

fs::path
TemporaryName(const std::string & extension)
{
  std::error_code ignored;
  return fs::temp_directory_path(ignored) /
         Text("itkpat-", std::hex, std::random_device()(), std::random_device()(), extension);
}

Scratch::~Scratch()
{
  m_File.close();
  std::error_code ignored;
  fs::remove(m_Path, ignored);
}

bool
Scratch::Append(const void * bytes, std::size_t count)
{
  const auto *      from = static_cast<const char *>(bytes);
  const std::size_t kept = std::min<std::uint64_t>(count, m_BytesInMemory - m_Memory.size());
  m_Memory.reserve(m_BytesInMemory);
  m_Memory.insert(m_Memory.end(), from, from + kept);
  m_Size += kept;
  if (kept == count)
  {
    return true;
  }
  if (m_Path.empty())
  {
    m_Path = TemporaryName(".scratch");
    m_File.rdbuf()->pubsetbuf(nullptr, 0); // reads are short and far apart
    m_File.open(m_Path, std::ios::in | std::ios::out | std::ios::trunc | std::ios::binary);
    std::error_code ignored;
    fs::remove(m_Path, ignored);
  }
  m_File.seekp(static_cast<std::streamoff>(m_Size - m_BytesInMemory))
    .write(from + kept, static_cast<std::streamsize>(count - kept));
  m_Size += count - kept;
  if (!m_File)
  {
    m_File.close(); // the outputs may need the room
  }
  return m_File.is_open();
}

void
Scratch::Read(std::uint64_t offset, std::size_t count, void * bytes)
{
  auto *            to = static_cast<char *>(bytes);
  const std::size_t start = std::min<std::uint64_t>(offset, m_Memory.size());
  const std::size_t kept = std::min(count, m_Memory.size() - start);
  std::copy_n(m_Memory.data() + start, kept, to);
  if (kept < count && !m_File.seekg(static_cast<std::streamoff>(offset + kept - m_BytesInMemory))
                         .read(to + kept, static_cast<std::streamsize>(count - kept)))
  {
    Fail("The temporary file " + Named(m_Path.string()) + " cannot be read back.");
  }
}

void
Scratch::Clear()
{
  m_Memory.clear();
  m_Size = 0;
}
} // namespace itk::pat
