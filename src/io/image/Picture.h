#pragma once

#include "core/Version.h"
#include "itk/Labels.h"
#include "itkPhotoacousticGrid.h"

#include <optional>
#include <string>

namespace itk::pat
{
/** How a PNG shows an image. By default: on a linear scale, with +y upward. */
struct PictureStyle
{
  std::optional<double> dynamicRange{}; /**< In dB: magnitudes on a logarithmic scale that spans this much. */
  std::optional<Vec3>   depth{};        /**< The grid's axis that is nearest to this direction runs down. */
};

/** An image to write: floats or doubles on a grid. */
struct Picture
{
  Grid         grid;
  const void * pixels;
  std::size_t  bytesPerPixel = sizeof(float);
  PictureStyle style{}; /**< Only a PNG has one. */

  [[nodiscard]] std::size_t
  Bytes() const
  {
    return Count(grid.size) * bytesPerPixel;
  }
};

/** What an output says about its own making, where the format has room. */
struct Provenance
{
  std::string parameters;
  std::string wave{}; /**< Of wave data. */
  Labels      labels{};
};
} // namespace itk::pat
