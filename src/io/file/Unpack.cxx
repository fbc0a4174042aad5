// One loop over zlib and libbz2. Both formats allow several streams in a row, as parallel packers write them.
#include "io/file/Unpack.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "io/file/Files.h"
#include "itk_zlib.h"

#include <bzlib.h>

#include <algorithm>
#include <fstream>
#include <vector>

namespace itk::pat
{
namespace
{
constexpr std::size_t BlockBytes = 1 << 16;

/** Gzip packs no better than this. */
constexpr double BestGzipRatio = 1032.0;

enum class Progress
{
  More,
  End,
  Damaged
};

struct Gzip
{
  Gzip()
  {
    constexpr int DetectHeader = 32;
    inflateInit2(&stream, MAX_WBITS + DetectHeader);
  }
  Gzip(const Gzip &) = delete;
  Gzip &
  operator=(const Gzip &) = delete;
  ~Gzip()
  {
    inflateEnd(&stream);
  }

  Progress
  Step()
  {
    const int status = inflate(&stream, Z_NO_FLUSH);
    return status == Z_STREAM_END ? Progress::End : (status == Z_OK ? Progress::More : Progress::Damaged);
  }

  z_stream stream{};
};

struct Bzip2
{
  Bzip2()
  {
    BZ2_bzDecompressInit(&stream, 0, 0);
  }
  Bzip2(const Bzip2 &) = delete;
  Bzip2 &
  operator=(const Bzip2 &) = delete;
  ~Bzip2()
  {
    BZ2_bzDecompressEnd(&stream);
  }

  Progress
  Step()
  {
    const int status = BZ2_bzDecompress(&stream);
    return status == BZ_STREAM_END ? Progress::End : (status == BZ_OK ? Progress::More : Progress::Damaged);
  }

  bz_stream stream{};
};

/** Appends one stream, and leaves the file at its end. It goes a block beyond `count`, to reach the checksum. */
template <typename TCodec>
bool
AppendStream(std::istream & file, std::size_t count, std::string & plain)
{
  TCodec            codec;
  auto &            stream = codec.stream;
  std::vector<char> input(BlockBytes);
  std::vector<char> output(BlockBytes);
  Progress          progress = Progress::More;
  while (progress == Progress::More && plain.size() <= count)
  {
    if (stream.avail_in == 0)
    {
      stream.avail_in = static_cast<unsigned>(file.rdbuf()->sgetn(input.data(), BlockBytes));
      stream.next_in = reinterpret_cast<decltype(stream.next_in)>(input.data());
    }
    const bool starved = stream.avail_in == 0;
    stream.avail_out = BlockBytes;
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(output.data());
    progress = codec.Step();
    plain.append(output.data(), BlockBytes - stream.avail_out);
    if (progress == Progress::More && starved && stream.avail_out == BlockBytes)
    {
      return false;
    }
  }
  file.seekg(-static_cast<std::streamoff>(stream.avail_in), std::ios::cur);
  return progress != Progress::Damaged;
}
} // namespace

std::string
Unpack(const std::string & path, std::uint64_t offset, Compression compression, double count)
{
  const bool   gzip = compression == Compression::Gzip;
  const double likely = std::min(count, BestGzipRatio * static_cast<double>(InputSize(path)));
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
    if (!(gzip ? AppendStream<Gzip>(file, wanted, plain) : AppendStream<Bzip2>(file, wanted, plain)))
    {
      Refuse("The compressed data in ", Named(path), " are cut short or damaged. Save or copy it again.");
    }
  }
  plain.resize(std::min(plain.size(), wanted));
  return plain;
}
} // namespace itk::pat
