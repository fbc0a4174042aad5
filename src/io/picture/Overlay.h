// A map in colour over a grey image, with an outline and a colour bar.
#pragma once

#include "core/Grids.h"
#include "io/picture/Preview.h"

#include <optional>
#include <string>

namespace itk::pat
{
/** The pixels all lie on the grid. A mask holds the pixels of at least one half; it may be null. */
struct Overlay
{
  Grid                    grid;
  const float *           image = nullptr;
  const float *           map = nullptr;
  const float *           outlined = nullptr;
  const float *           coloured = nullptr;
  std::optional<Interval> range{}; /**< Of the colours; by default that of the values shown. */
  std::string             label{};
  double                  opacity = 0.5;
  bool shades = false; /**< The colours cover the image, and take on its brightness. The opacity is then not used. */
};

/** Of a volume it shows the middle slice across the third axis. */
void
WriteOverlay(const std::string & path, const Overlay & overlay, const PictureStyle & style);
} // namespace itk::pat
