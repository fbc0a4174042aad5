#pragma once

#include "core/Math.h"
#include "itkPhotoacousticGrid.h"
#include "trace/TraceFilter.h"

namespace itk::pat
{
/** A cylindrical wave never dies out, but once all sources have been heard its future follows from the recording.
 * This gives it at a time t after the recording's end, as weights on the samples. */
std::vector<double>
TailOfCylindrical(const SampleTimes & recorded, double t);

/** Copies a cylindrical wave's samples and continues them to `count`. */
TraceStage
ContinueCylindrical(const SampleTimes & recorded, Offset count);

/** Splits the time axis smoothly: the early part is sampled, and the late part is integrated to infinity in a few
 * nodes. */
struct TailSplit
{
  double begin;
  double end;

  /** The share of the early part: 1 before `begin`, 0 after `end`. */
  [[nodiscard]] double
  Early(double t) const;

  /** A rule for the late part, its share included, for functions that are smooth after `smoothFrom` and fall as t^-3.
   */
  [[nodiscard]] Quadrature
  Late(double smoothFrom) const;
};
} // namespace itk::pat
