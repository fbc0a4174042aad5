// This file alone is compiled with -O3 -march=native -ffast-math.
#include "PlainLoop.h"

#include <cmath>

void
PlainBackproject(const float * positions,
                 std::size_t   detectors,
                 const float * tables,
                 std::size_t   length,
                 const int *   size,
                 float         spacing,
                 float * __restrict image)
{
  for (std::size_t i = 0; i < detectors; ++i)
  {
    const float * table = tables + i * length;
    float *       pixel = image;
    for (int z = 0; z < size[2]; ++z)
    {
      const float dz = static_cast<float>(z) * spacing - positions[3 * i + 2];
      for (int y = 0; y < size[1]; ++y)
      {
        const float dy = static_cast<float>(y) * spacing - positions[3 * i + 1];
        for (int x = 0; x < size[0]; ++x)
        {
          const float dx = static_cast<float>(x) * spacing - positions[3 * i];
          const float r = std::sqrt(dx * dx + dy * dy + dz * dz);
          const int   entry = static_cast<int>(r);
          *pixel++ += table[entry] + (r - static_cast<float>(entry)) * (table[entry + 1] - table[entry]);
        }
      }
    }
  }
}
