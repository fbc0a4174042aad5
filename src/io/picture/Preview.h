#pragma once

#include "io/image/Picture.h"

#include <vector>

namespace itk::pat
{
/** Values to show, from the top row down. NaN is a gap. */
struct Canvas
{
  std::size_t        width = 0;
  std::size_t        height = 0;
  std::vector<float> values{};
};

/** An image with +y upward; a volume as its maximum projections along z, y and x, side by side. */
Canvas
MakeCanvas(const Picture & picture);

/** Canvases of one size, in rows. */
Canvas
ContactSheet(const std::vector<Canvas> & canvases);

/** Grey levels in a window that a few outliers do not widen. */
std::vector<unsigned char>
ToGrey(const Canvas & canvas);
} // namespace itk::pat
