// The oxygen saturation in colour over the anatomy, where there is blood.
#pragma once

#include "io/image/Picture.h"

namespace itk::pat
{
/** The pixels all lie on the grid. */
struct Oxygenation
{
  Grid                  grid;
  const float *         anatomy = nullptr;
  const float *         total = nullptr;
  const float *         saturation = nullptr;
  std::optional<double> threshold{}; /**< The share of the total's peak from which it counts as blood. */
};

/** Of a volume it shows, along the third axis, the anatomy's maximum and the saturation where the total is greatest. */
void
WriteSaturation(const std::string & path, const Oxygenation & blood, const PictureStyle & style);
} // namespace itk::pat
