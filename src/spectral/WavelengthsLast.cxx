#include "spectral/WavelengthsLast.h"

#include "core/Refuse.h"

#include <algorithm>

namespace itk::pat
{
std::optional<WavelengthsLast>
FindWavelengthsLast(const Sizes & shape, unsigned dimension, std::size_t wavelengths, bool cycles)
{
  const std::size_t              rank = shape.size();
  std::optional<WavelengthsLast> found;
  for (const unsigned own : { 2U, 3U }) // of both, a volume wins
  {
    if ((dimension != 0 && dimension != own) || rank <= own || rank > own + 2 || wavelengths < 2)
    {
      continue;
    }
    if (shape[rank - 1 - own] == wavelengths)
    {
      return {};
    }
    cycles = cycles || (rank == own + 1 && shape[0] % wavelengths == 0);
    if (shape.back() == wavelengths || shape[own] == wavelengths)
    {
      found = { shape.back() == wavelengths ? rank - 1 : own, own, {} };
    }
  }
  if (!found || !cycles)
  {
    return found;
  }
  // One cube in a few has a height that is a multiple of its wavelengths. Hardly any image is narrower than their
  // count.
  if (wavelengths >= std::min(shape[found->axis - 1], shape[found->axis - 2]))
  {
    return {};
  }
  found->doubt = Text("The wavelengths are taken to run along the images' axis of length ",
                      wavelengths,
                      ". If they cycle along a longer one instead, give the frames an axis of their own.");
  return found;
}
} // namespace itk::pat
