#include "io/array/Lzf.h"
#include "Fuzz.h"

#include <stdexcept>

void
Parse(std::string_view bytes)
{
  constexpr std::size_t BestRatio = 88; // three bytes stand for at most 264
  if (itk::pat::UnpackLzf(bytes).value_or("").size() > BestRatio * bytes.size())
  {
    throw std::logic_error("LZF unpacked to more than it can hold.");
  }
}
