#include "Fuzz.h"

extern "C" int
LLVMFuzzerTestOneInput(const std::uint8_t * data, std::size_t size)
{
  MayRefuse([=] { Parse({ reinterpret_cast<const char *>(data), size }); });
  return 0;
}
