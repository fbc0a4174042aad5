// What the tests of the releases' readers and writers share: a folder to write in, and a way to read back.
#pragma once

#include "Release.h"
#include "itkPhotoacousticCommand.h"
#include "itkPhotoacousticIO.h"
#include "itkWaveDataFileReader.h"

#include <filesystem>
#include <fstream>
#include <random>

namespace release
{
using Command = itk::PhotoacousticCommand;
using IO = itk::PhotoacousticIO;
using Reader = itk::WaveDataFileReader;
using Sizes = std::vector<std::size_t>;

/** Each test has a folder of its own. */
class Files : public testing::Test
{
protected:
  void
  SetUp() override
  {
    ASSERT_TRUE(std::filesystem::create_directory(m_Folder));
  }
  void
  TearDown() override
  {
    std::filesystem::remove_all(m_Folder);
  }
  std::string
  Path(const char * name) const
  {
    return (m_Folder / name).string();
  }
  std::string
  Text(const char * name) const
  {
    std::ostringstream text;
    text << std::ifstream(Path(name)).rdbuf();
    return text.str();
  }

private:
  std::filesystem::path m_Folder = testing::TempDir() + "itkpat-release-" + std::to_string(std::random_device()());
};

inline Reader::Pointer
Open(const std::string & name)
{
  auto reader = Reader::New();
  EXPECT_PROPERTY(reader, FileName, "", name);
  return reader;
}

inline Numbers
Pixels(const std::string & name)
{
  const auto reader = Open(name);
  reader->SetSamplingRate(1.0);
  reader->SetTimeAxis(Enums::TimeAxis::Last);
  return Result(reader);
}
} // namespace release
