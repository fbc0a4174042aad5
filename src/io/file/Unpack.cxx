// One loop serves zlib and libbz2. Both formats allow several streams in a row, as parallel packers write them.
#include "io/file/Unpack.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"
#include "itk_zlib.h"

#include <bzlib.h>

#include <algorithm>
#include <fstream>
#include <memory>

namespace itk::pat
{
namespace
{
constexpr std::size_t BlockBytes = 1 << 16;

/** Appends one stream, and leaves the file at its end. It goes a block beyond `count`, to reach the checksum. step()
 * gives `more` or `end`, unless the data are damaged. */
template <typename TStream, typename TStep>
bool
AppendStream(TStream &      stream,
             TStep          step,
             int            more,
             int            end,
             std::istream & file,
             std::size_t    count,
             std::string &  plain)
{
  std::vector<char> input(BlockBytes);
  std::vector<char> output(BlockBytes);
  int               status = more;
  while (status == more && plain.size() <= count)
  {
    if (stream.avail_in == 0)
    {
      stream.avail_in = static_cast<unsigned>(file.rdbuf()->sgetn(input.data(), BlockBytes));
      stream.next_in = reinterpret_cast<decltype(stream.next_in)>(input.data());
    }
    const bool starved = stream.avail_in == 0;
    stream.avail_out = BlockBytes;
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data());
    status = step(&stream);
    plain.append(output.data(), BlockBytes - stream.avail_out);
    if (status == more && starved && stream.avail_out == BlockBytes)
    {
      return false;
    }
  }
  file.seekg(-static_cast<std::streamoff>(stream.avail_in), std::ios::cur);
  return status == more || status == end;
}

bool
AppendGzip(std::istream & file, std::size_t count, std::string & plain)
{
  constexpr int AlsoZlibHeader = 32;
  z_stream      stream{};
  inflateInit2(&stream, MAX_WBITS + AlsoZlibHeader);
  const std::shared_ptr<z_stream> closing(&stream, inflateEnd);
  const auto                      step = [](z_stream * own) { return inflate(own, Z_NO_FLUSH); };
  return AppendStream(stream, step, Z_OK, Z_STREAM_END, file, count, plain);
}

bool
AppendBzip2(std::istream & file, std::size_t count, std::string & plain)
{
  bz_stream stream{};
  BZ2_bzDecompressInit(&stream, 0, 0);
  const std::shared_ptr<bz_stream> closing(&stream, BZ2_bzDecompressEnd);
  return AppendStream(stream, BZ2_bzDecompress, BZ_OK, BZ_STREAM_END, file, count, plain);
}

/** It may give more than `count` bytes. */
std::string
Decompress(const std::string & path, std::uint64_t offset, bool gzip, double count)
{
  const double likely = std::min(count, BestZlibRatio * static_cast<double>(InputSize(path)));
  if (gzip && likely < count)
  {
    return {};
  }
  RequireMemory(count, "Unpacking " + Named(path), "Save it without compression, to have it read frame by frame.");
  const auto  wanted = static_cast<std::size_t>(count);
  std::string plain;
  plain.reserve(static_cast<std::size_t>(likely) + BlockBytes);
  std::ifstream file(path, std::ios::binary);
  file.seekg(static_cast<std::streamoff>(offset));
  while (plain.size() < wanted && file.peek() != EOF)
  {
    if (!(gzip ? AppendGzip : AppendBzip2)(file, wanted, plain))
    {
      Refuse("The compressed data in ", Named(path), " are cut short or damaged. Save or copy it again.");
    }
  }
  return plain;
}

/** Up to the first character that is neither a digit nor a blank. */
std::string
FromHex(std::string_view text)
{
  std::string digits = Lower(text.substr(0, text.find_first_not_of("0123456789abcdefABCDEF \t\r\n")));
  digits.erase(std::remove_if(digits.begin(), digits.end(), [](char c) { return c <= ' '; }), digits.end());
  const auto  value = [&](std::size_t n) { return digits[n] <= '9' ? digits[n] - '0' : digits[n] - 'a' + 10; };
  std::string bytes(digits.size() / 2, '\0');
  for (std::size_t n = 0; n < bytes.size(); ++n)
  {
    bytes[n] = static_cast<char>(16 * value(2 * n) + value(2 * n + 1));
  }
  return bytes;
}
} // namespace

std::string
Unpack(const std::string & path, std::uint64_t offset, Encoding encoding, double count)
{
  const auto atMost = [=](std::uint64_t size) {
    return static_cast<std::size_t>(std::min(count, static_cast<double>(size)));
  };
  std::string bytes;
  if (encoding == Encoding::Gzip || encoding == Encoding::Bzip2)
  {
    bytes = Decompress(path, offset, encoding == Encoding::Gzip, count);
  }
  else
  {
    bytes = ReadBytes(path, encoding == Encoding::Raw ? offset + atMost(InputSize(path)) : UINT64_MAX);
    bytes.erase(0, offset);
  }
  if (encoding == Encoding::Hex)
  {
    bytes = FromHex(bytes);
  }
  if (encoding == Encoding::Text)
  {
    const std::vector<double> values = ParseNumbers(bytes, count / sizeof(double), Named(path));
    bytes = std::string(reinterpret_cast<const char *>(values.data()), values.size() * sizeof(double));
  }
  bytes.resize(atMost(bytes.size()));
  return bytes;
}
} // namespace itk::pat
