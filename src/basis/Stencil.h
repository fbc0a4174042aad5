#pragma once

#include "core/Math.h"
#include "core/Workers.h"
#include "itkPhotoacousticGrid.h"

#include <vector>

namespace itk::pat
{
using Shift = std::array<Offset, 3>;

struct Tap
{
  Shift  shift;
  double weight;
};

/** The nonzero weights of a small convolution. */
using Stencil = std::vector<Tap>;

/** The same value along each of the first `dimension` axes, and `rest` along the other. */
inline Shift
AlongAxes(unsigned dimension, Offset value, Offset rest = 0)
{
  return { value, value, dimension == 3 ? value : rest };
}

/** The stencil of weight(shift) for all shifts of at most `reach`, which it asks for in memory order. */
template <typename TWeight>
Stencil
MakeStencil(const Shift & reach, const TWeight & weight)
{
  Stencil stencil;
  for (Offset z = -reach[2]; z <= reach[2]; ++z)
  {
    for (Offset y = -reach[1]; y <= reach[1]; ++y)
    {
      for (Offset x = -reach[0]; x <= reach[0]; ++x)
      {
        if (const double value = weight(Shift{ x, y, z }); value != 0.0)
        {
          stencil.push_back({ { x, y, z }, value });
        }
      }
    }
  }
  return stencil;
}

inline Vec3
ToVec3(const Shift & shift)
{
  return { static_cast<double>(shift[0]), static_cast<double>(shift[1]), static_cast<double>(shift[2]) };
}

/** Adds the same offset to every shift. */
Stencil
Moved(Stencil stencil, const Shift & by);

/** The longest shift along any axis. */
Offset
Reach(const Stencil & stencil);

/** output[i] = sum of weight input[stride i + shift], with zeros outside the input. */
void
Correlate(const Stencil & stencil,
          const Shift &   stride,
          const float *   input,
          const Extent &  inputSize,
          float *         output,
          const Extent &  outputSize,
          const Workers & workers);

/** The transpose of Correlate: it writes what Correlate reads. */
void
Spread(const Stencil & stencil,
       const Shift &   stride,
       float *         input,
       const Extent &  inputSize,
       const float *   output,
       const Extent &  outputSize,
       const Workers & workers);
} // namespace itk::pat
