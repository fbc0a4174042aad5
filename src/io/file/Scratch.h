// Room for bytes that are needed again soon, but that should not grow the process.
#pragma once

#include <cstdint>
#include <filesystem>
#include <fstream>
#include <vector>

namespace itk::pat
{
/** A name in the system's folder for temporary files that nothing else has. */
std::filesystem::path
TemporaryName(const std::string & extension);

/** Holds its first bytes in memory, and more in a temporary file. */
class Scratch
{
public:
  explicit Scratch(std::uint64_t bytesInMemory)
    : m_BytesInMemory(bytesInMemory)
  {}
  Scratch(const Scratch &) = delete;
  Scratch &
  operator=(const Scratch &) = delete;
  ~Scratch();

  [[nodiscard]] std::uint64_t
  Size() const
  {
    return m_Size;
  }

  /** False if there is no room. Then all that it held is lost. */
  [[nodiscard]] bool
  Append(const void * bytes, std::size_t count);

  void
  Read(std::uint64_t offset, std::size_t count, void * bytes);

  void
  Clear();

private:
  std::uint64_t         m_BytesInMemory;
  std::vector<char>     m_Memory;
  std::filesystem::path m_Path;
  std::fstream          m_File;
  std::uint64_t         m_Size = 0;
};
} // namespace itk::pat
