#include "core/Finite.h"

#include "core/Refuse.h"

#include <algorithm>
#include <cstdint>
#include <cstring>

namespace itk::pat
{
namespace
{
/** The first value that is not finite, or null. */
const float *
FindUnusable(const float * values, std::size_t rows, std::size_t columns, const char * name, const Workers & workers)
{
  // Magnitudes order as their bit patterns do, with infinity and NaN on top, and integers make the loop a vector one.
  std::vector<std::int32_t> rowPeaks(rows);
  workers.For(rows, [&](std::size_t row, unsigned) {
    std::int32_t peak = 0;
    for (std::size_t x = 0; x < columns; ++x)
    {
      std::int32_t bits = 0;
      std::memcpy(&bits, values + row * columns + x, sizeof bits);
      peak = std::max(peak, bits & 0x7FFFFFFF);
    }
    rowPeaks[row] = peak;
  });
  float peak = 0.0F;
  std::memcpy(&peak, &*std::max_element(rowPeaks.begin(), rowPeaks.end()), sizeof peak);
  if (!std::isfinite(peak))
  {
    return std::find_if(values, values + rows * columns, [](float value) { return !std::isfinite(value); });
  }
  if (peak > 1e20F || (peak > 0.0F && peak < 1e-20F))
  {
    Refuse("The largest value of the ",
           name,
           " is ",
           peak < 1.0F ? "below 1e-20" : "above 1e20",
           ", beyond what single precision can work with. Rescale the values.");
  }
  return nullptr;
}

const char *
Describe(float value)
{
  return std::isnan(value) ? "NaN" : "an infinite value";
}
} // namespace

void
RequireFiniteTraces(const float *                    traces,
                    std::size_t                      detectors,
                    std::size_t                      samples,
                    const Workers &                  workers,
                    const std::vector<std::size_t> & labels)
{
  if (const float * bad = FindUnusable(traces, detectors, samples, "wave data", workers))
  {
    const std::size_t row = (bad - traces) / samples;
    Refuse("The wave data hold ",
           Describe(*bad),
           " at detector ",
           labels.empty() ? row : labels[row],
           ", sample ",
           (bad - traces) % samples,
           ". Repair the data, or skip that detector.");
  }
}

void
RequireFiniteImage(const float * image, const Extent & size, const Workers & workers)
{
  if (const float * bad = FindUnusable(image, size[1] * size[2], size[0], "image", workers))
  {
    const std::size_t row = (bad - image) / size[0];
    Refuse("The image holds ",
           Describe(*bad),
           " at the pixel x = ",
           (bad - image) % size[0],
           ", y = ",
           row % size[1],
           size[2] > 1 ? Text(", z = ", row / size[1]) : "",
           ". Replace it with a number.");
  }
}
} // namespace itk::pat
