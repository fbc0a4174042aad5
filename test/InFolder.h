// A fixture with a folder of its own, for tests that write files.
#pragma once

#include <gtest/gtest.h>

#include <filesystem>
#include <fstream>
#include <random>

namespace test
{
class InFolder : public testing::Test
{
protected:
  InFolder()
  {
    std::filesystem::create_directories(m_Folder);
  }
  ~InFolder() override
  {
    std::error_code ignored;
    std::filesystem::remove_all(m_Folder, ignored);
  }

  [[nodiscard]] std::string
  Path(const char * name) const
  {
    return (m_Folder / name).string();
  }

  [[nodiscard]] std::string
  Content(const char * name) const
  {
    std::ostringstream text;
    text << std::ifstream(Path(name)).rdbuf();
    return text.str();
  }

  [[nodiscard]] std::ptrdiff_t
  CountFiles() const
  {
    return std::distance(std::filesystem::directory_iterator(m_Folder), {});
  }

private:
  std::filesystem::path m_Folder =
    std::filesystem::temp_directory_path() / ("photoacoustic-" + std::to_string(std::random_device()()));
};
} // namespace test
