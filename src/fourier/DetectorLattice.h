// Finds the even line or rectangular raster that detectors lie on, whatever their order.
#pragma once

#include "itkPhotoacousticGrid.h"

#include <cstdint>
#include <optional>
#include <vector>

namespace itk::pat
{
struct DetectorLattice
{
  static constexpr std::size_t Nobody = SIZE_MAX;

  /** It has one slice, and a line has one row. Its third axis is the normal: in 2D that within the image's plane. */
  Grid places;

  std::vector<std::size_t> detectorAt;      /**< For each place; Nobody where a channel is missing. */
  double                   deviation = 0.0; /**< The farthest that a detector lies from its place, in mm. */
};

/** Nothing if there is none with a place of its own for each detector, or if most places would be empty. A line in
 * space gets the normal that is nearest to `facing`. */
std::optional<DetectorLattice>
FindLattice(const std::vector<Vec3> & positions, unsigned dimension, const Vec3 & facing);
} // namespace itk::pat
