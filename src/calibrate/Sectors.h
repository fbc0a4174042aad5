// Splits the detectors into groups whose images are compared.
#pragma once

#include "surface/Surface.h"
#include "trace/BandMatrix.h"

#include <utility>

namespace itk::pat
{
/** Only opposite views share wavenumbers, so only their images can be compared wave for wave. Detectors with no
 * opposite are split into four parts instead, whose envelopes are compared. */
struct Sectors
{
  /** The detectors as seen from a point. Of a great many, an even sample is kept. */
  Sectors(const Surface & surface, const Vec3 & from);

  bool                     opposite = false;
  std::vector<std::size_t> order;   /**< The detectors that are used, sector by sector. */
  std::vector<Span>        members; /**< Of each sector, in that order. */

  /** The sectors that are compared. Neighbours are not among the opposite ones: they agree at any speed. */
  std::vector<std::pair<std::size_t, std::size_t>> pairs;
};
} // namespace itk::pat
