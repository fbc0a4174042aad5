#include "phantom/Noise.h"

#include "core/Math.h"

#include <random>

namespace itk::pat
{
void
AddNoise(float * values, std::size_t count, double ratio, std::uint64_t seed)
{
  // The standard fixes the engine but not its distributions, so the normal numbers are made here, by Box and Muller.
  // The top 53 bits of a draw give a double strictly between 0 and 1.
  std::mt19937_64    random(seed);
  const auto         uniform = [&random] { return (static_cast<double>(random() >> 11U) + 0.5) * 0x1p-53; };
  std::vector<float> noise(count);
  double             signalEnergy = 0.0;
  double             noiseEnergy = 0.0;
  for (std::size_t i = 0; i < count; ++i)
  {
    const double radius = std::sqrt(-2.0 * std::log(uniform()));
    noise[i] = static_cast<float>(radius * std::cos(2.0 * Pi * uniform()));
    signalEnergy += Square<double>(values[i]);
    noiseEnergy += Square<double>(noise[i]);
  }
  const auto scale = static_cast<float>(ratio * std::sqrt(signalEnergy / noiseEnergy));
  for (std::size_t i = 0; i < count; ++i)
  {
    values[i] += scale * noise[i];
  }
}
} // namespace itk::pat
