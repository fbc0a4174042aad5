// What the values of a matrix say about which of its two axes is time.
#pragma once

#include <cstddef>
#include <vector>

namespace itk::pat
{
/** How much one axis behaves as time does. */
struct TimeEvidence
{
  /** Waves come and go, whereas every detector hears about as much. This is the deviation of the typical power from
   * stretch to stretch of the axis, over its mean; 0 where noise explains it. */
  double modulation = 0.0;

  /** A pulse has as much below zero as above, whereas a wave front runs on from detector to detector. This is the power
   * of sums along the axis, over what independent values would leave. */
  double persistence = 1.0;

  /** Every trace starts in silence, as exact data do, and the other axis does not. */
  bool startsSilent = false;
};

/** For a matrix in row-major order. */
struct MatrixEvidence
{
  TimeEvidence alongRows;
  TimeEvidence alongColumns;
};

MatrixEvidence
WeighAxes(std::vector<float> values, std::size_t rows, std::size_t columns);
} // namespace itk::pat
