// LZF is a series of runs. The top three bits of a run's first byte say which kind it is:
//   000LLLLL                     L + 1 literal bytes follow
//   LLLDDDDD DDDDDDDD            a copy of L + 2 bytes that begins D + 1 bytes back
//   111DDDDD LLLLLLLL DDDDDDDD   the same, of L + 9 bytes
#include "io/array/Lzf.h"

namespace itk::pat
{
std::optional<std::string>
UnpackLzf(std::string_view packed)
{
  constexpr std::size_t LongCopy = 7;
  const auto            take = [&]() -> std::size_t {
    const auto byte = static_cast<unsigned char>(packed.front());
    packed.remove_prefix(1);
    return byte;
  };
  std::string plain;
  while (!packed.empty())
  {
    const std::size_t control = take();
    const std::size_t kind = control >> 5U;
    const std::size_t low = control & 0x1FU;
    if (packed.size() < (kind == 0 ? low + 1 : (kind == LongCopy ? 2 : 1)))
    {
      return {};
    }
    if (kind == 0)
    {
      plain.append(packed.substr(0, low + 1));
      packed.remove_prefix(low + 1);
      continue;
    }
    const std::size_t length = kind + 2 + (kind == LongCopy ? take() : 0);
    const std::size_t distance = (low << 8U) + take() + 1;
    if (distance > plain.size())
    {
      return {};
    }
    for (std::size_t n = 0; n < length; ++n) // a copy may overlap itself
    {
      plain.push_back(plain[plain.size() - distance]);
    }
  }
  return plain;
}
} // namespace itk::pat
