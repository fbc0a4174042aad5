// Finds a body's outline in an image: the outermost strong edge, as seen from its middle.
// ITK's thresholds and morphology would need a closed edge. Here neighbouring rays bridge the gaps, and outvote
// streaks.
#pragma once

#include "calibrate/Agreement.h"

namespace itk::pat
{
struct Outline
{
  Field  mask;       /**< 1 inside and 0 outside. */
  double shareFound; /**< Of the directions in which an edge stood out. In the others it follows its neighbours. */
};

/** The images lie on `window`, at the spacing of their band, and have these weights, or none. The mask is made on
 * `grid`. There is none if too few directions show an edge. */
std::optional<Outline>
FindOutline(const AnalyticImages & images, const std::vector<float> & weights, const Grid & window, const Grid & grid);
} // namespace itk::pat
