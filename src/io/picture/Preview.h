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
  double             pixelWidth = 1.0; /**< In mm, for a single view. */
  double             pixelHeight = 1.0;
};

/** An image; a volume as its maximum projections side by side: along z, y and x, or along the depth first.
 * With `squarePixels`, values are repeated along the axes of wider spacing, so that the proportions are true. */
Canvas
MakeCanvas(const Picture & picture, const PictureStyle & style = {}, bool squarePixels = false);

/** Canvases of one size, in rows. */
Canvas
ContactSheet(const std::vector<Canvas> & canvases);

/** Grey levels in a window that a few outliers do not widen, or over the dynamic range. */
std::vector<unsigned char>
ToGrey(const Canvas & canvas, const PictureStyle & style = {});
} // namespace itk::pat
