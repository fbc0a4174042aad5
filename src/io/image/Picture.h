#pragma once

#include "itk/Labels.h"
#include "itkPhotoacousticGrid.h"

#include <optional>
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

/** How a PNG shows an image. By default: on a linear scale, with +y upward. */
struct PictureStyle
{
  std::optional<double> dynamicRange{}; /**< In dB: magnitudes on a logarithmic scale that spans this much. */
  std::optional<Vec3>   depth{};        /**< The grid's axis that is nearest to this direction runs down. */
};

/** The key under which a header records the wave model. */
constexpr const char * WaveKey = "photoacoustic_wave";

/** What an output says about its own making, where the format has room. */
struct Provenance
{
  static const char *
  Version();

  std::string parameters;
  std::string wave{}; /**< Of wave data. */
  Labels      labels{};
};
} // namespace itk::pat
