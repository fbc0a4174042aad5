// Compressed data within a file.
#pragma once

#include <cstdint>
#include <string>

namespace itk::pat
{
enum class Compression
{
  Gzip,
  Bzip2
};

/** The first `count` bytes that the data from `offset` on unpack to, or fewer if they end before. It refuses data that
 * are damaged or cut short. */
std::string
Unpack(const std::string & path, std::uint64_t offset, Compression compression, double count);
} // namespace itk::pat
