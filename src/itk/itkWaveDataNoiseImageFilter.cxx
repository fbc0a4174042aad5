#include "itkWaveDataNoiseImageFilter.h"

#include "core/Refuse.h"
#include "phantom/Noise.h"

namespace itk::pat
{
void
ComputeNoisy(const float * clean, std::size_t count, double ratio, std::uint64_t seed, float * noisy)
{
  if (!std::all_of(clean, clean + count, [](float value) { return std::isfinite(value); }))
  {
    Refuse("The wave data hold NaN or an infinite value, so they have no norm for the noise to follow.");
  }
  std::copy_n(clean, count, noisy);
  AddNoise(noisy, count, ratio, seed);
}
} // namespace itk::pat
