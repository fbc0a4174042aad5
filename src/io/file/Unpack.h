// The ways in which files encode a row of numbers.
#pragma once

#include <cstdint>
#include <string>

namespace itk::pat
{
enum class Encoding
{
  Raw,
  Text, /**< It unpacks to doubles. */
  Hex,
  Gzip,
  Bzip2
};

/** zlib packs no better than this, so a file that claims more is damaged. */
constexpr double BestZlibRatio = 1032.0;

/** The first `count` bytes that the data from `offset` on unpack to, or fewer if they end before. It refuses data that
 * are damaged. */
std::string
Unpack(const std::string & path, std::uint64_t offset, Encoding encoding, double count);
} // namespace itk::pat
