#include "basis/Stencil.h"

#include "core/Grids.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** The output columns x whose input column stride x + shift exists. */
std::pair<Offset, Offset>
Columns(Offset shift, Offset stride, const Extent & inputSize, const Extent & outputSize)
{
  const auto firstFrom = [&](Offset column) { return (std::max<Offset>(column - shift, 0) + stride - 1) / stride; };
  return { firstFrom(0), std::min(firstFrom(static_cast<Offset>(inputSize[0])), static_cast<Offset>(outputSize[0])) };
}

/** Where the row (y, z) begins, or -1 outside the box. */
Offset
RowStart(Offset y, Offset z, const Extent & size)
{
  const bool inside = y >= 0 && z >= 0 && y < static_cast<Offset>(size[1]) && z < static_cast<Offset>(size[2]);
  return inside ? static_cast<Offset>(Flatten({ 0, static_cast<std::size_t>(y), static_cast<std::size_t>(z) }, size))
                : -1;
}

/** Clears each row of an image, and lets add(y, z, row) fill it. */
template <typename TAdd>
void
FillRows(float * image, const Extent & size, const Workers & workers, const TAdd & add)
{
  workers.For(size[1] * size[2], [&](std::size_t line, unsigned) {
    float * row = image + line * size[0];
    std::fill_n(row, size[0], 0.0F);
    add(static_cast<Offset>(line % size[1]), static_cast<Offset>(line / size[1]), row);
  });
}
} // namespace

Stencil
Moved(Stencil stencil, const Shift & by)
{
  for (Tap & tap : stencil)
  {
    std::transform(tap.shift.begin(), tap.shift.end(), by.begin(), tap.shift.begin(), std::plus<>());
  }
  return stencil;
}

Offset
Reach(const Stencil & stencil)
{
  Offset reach = 0;
  for (const auto & [shift, weight] : stencil)
  {
    reach = std::max({ reach, std::abs(shift[0]), std::abs(shift[1]), std::abs(shift[2]) });
  }
  return reach;
}

void
Correlate(const Stencil & stencil,
          const Shift &   stride,
          const float *   input,
          const Extent &  inputSize,
          float *         output,
          const Extent &  outputSize,
          const Workers & workers)
{
  FillRows(output, outputSize, workers, [&](Offset y, Offset z, float * row) {
    for (const auto & [shift, weight] : stencil)
    {
      if (const Offset start = RowStart(stride[1] * y + shift[1], stride[2] * z + shift[2], inputSize); start >= 0)
      {
        const auto [begin, end] = Columns(shift[0], stride[0], inputSize, outputSize);
        const auto factor = static_cast<float>(weight);
        for (Offset x = begin; x < end; ++x)
        {
          row[x] += factor * input[start + stride[0] * x + shift[0]];
        }
      }
    }
  });
}

void
Spread(const Stencil & stencil,
       const Shift &   stride,
       float *         input,
       const Extent &  inputSize,
       const float *   output,
       const Extent &  outputSize,
       const Workers & workers)
{
  FillRows(input, inputSize, workers, [&](Offset y, Offset z, float * row) {
    for (const auto & [shift, weight] : stencil)
    {
      const Offset start = RowStart((y - shift[1]) / stride[1], (z - shift[2]) / stride[2], outputSize);
      if (start >= 0 && (y - shift[1]) % stride[1] == 0 && (z - shift[2]) % stride[2] == 0)
      {
        const auto [begin, end] = Columns(shift[0], stride[0], inputSize, outputSize);
        const auto factor = static_cast<float>(weight);
        for (Offset x = begin; x < end; ++x)
        {
          row[stride[0] * x + shift[0]] += factor * output[start + x];
        }
      }
    }
  });
}
} // namespace itk::pat
