// Recognises a volume as Slicer hands it over, and tells where it lies.
#include "VolumeHeader.h"

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <numeric>
#include <sstream>

namespace slicer
{
namespace
{
/** The fields that place a volume come within the first 400 bytes of Slicer's header. */
constexpr std::size_t BytesToRead = 4096;

/** In steps. It is well under the half step by which a recording with its trigger in the middle is off centre. */
constexpr double CentringTolerance = 0.01;

double
Dot(const VolumeHeader::Vector & a, const VolumeHeader::Vector & b)
{
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/** Fills `count` vectors from the field with this name. False if it is missing or too short. */
bool
ReadVectors(const std::string & header, const std::string & name, VolumeHeader::Vector * vectors, unsigned count)
{
  const std::string key = '\n' + name + ": ";
  const std::size_t found = header.find(key);
  if (found == std::string::npos)
  {
    return false;
  }
  const std::size_t first = found + key.size();
  std::string       line = header.substr(first, header.find('\n', first) - first);
  std::replace_if(
    line.begin(), line.end(), [](char c) { return c == '(' || c == ',' || c == ')'; }, ' ');
  std::istringstream numbers(line);
  for (unsigned n = 0; n < count; ++n)
  {
    numbers >> vectors[n][0] >> vectors[n][1] >> vectors[n][2];
  }
  return !numbers.fail();
}
} // namespace

std::optional<VolumeHeader>
VolumeHeader::Read(const std::string & path)
{
  std::error_code error;
  if (std::filesystem::path(path).extension() != ".nrrd" || !std::filesystem::is_regular_file(path, error))
  {
    return {};
  }
  std::string text(BytesToRead, '\0');
  std::ifstream(path, std::ios::binary).read(text.data(), BytesToRead);
  text = text.substr(0, text.find("\n\n")) + '\n';
  const auto   has = [&text](const char * words) { return text.find(words) != std::string::npos; };
  VolumeHeader header;
  if (!has("\ndimension: 3\n") || has("units: ") || has("\nphotoacoustic_wave:=") ||
      !ReadVectors(text, "sizes", &header.sizes, 1) || !ReadVectors(text, "space origin", &header.origin, 1) ||
      !ReadVectors(text, "space directions", header.steps.data(), 3) || header.Spacing(0) * header.Spacing(1) == 0.0)
  {
    return {};
  }
  return header;
}

double
VolumeHeader::Spacing(unsigned axis) const
{
  return std::sqrt(Dot(steps[axis], steps[axis]));
}

double
VolumeHeader::Start(unsigned axis) const
{
  return Dot(origin, steps[axis]) / Spacing(axis);
}

bool
VolumeHeader::IsCentred() const
{
  const auto centred = [this](unsigned axis) {
    return std::abs(Start(axis) / Spacing(axis) + 0.5 * (sizes[axis] - 1.0)) < CentringTolerance;
  };
  return centred(0) && centred(1);
}
} // namespace slicer
