#pragma once

#include "itkPhotoacousticGrid.h"

#include <string>

namespace itk::pat
{
/** An image to write: floats or doubles on a grid. */
struct Picture
{
  Grid         grid;
  const void * pixels;
  std::size_t  bytesPerPixel = sizeof(float);

  [[nodiscard]] std::size_t
  Bytes() const
  {
    return Count(grid.size) * bytesPerPixel;
  }
};

/** What an output says about its own making, where the format has room. */
struct Provenance
{
  static const char *
  Version();

  std::string parameters;
  std::string wave{}; /**< Of wave data. */
};
} // namespace itk::pat
