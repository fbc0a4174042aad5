// The line on which a trace would lie without its waves, and whether a scan's lines slope beyond doubt.
#pragma once

#include "core/Workers.h"

#include <cstddef>
#include <vector>

namespace itk::pat
{
/** A straight line over the samples of a trace, counted from the first that is judged. */
struct Line
{
  double start = 0.0;
  double slope = 0.0; /**< Per sample. */

  [[nodiscard]] double
  At(double sample) const
  {
    return start + slope * sample;
  }
};

/** The parts of a sinogram's traces by which their baselines are judged. */
struct JudgedTraces
{
  const float * first = nullptr; /**< The first judged sample of the first trace. */
  std::size_t   detectors = 0;
  std::size_t   stride = 0;

  /** One for each judged sample, with a sum of 1. Under them a wave that has passed has no mean. */
  std::vector<double> weights{};

  /** True for 2D waves, which never die out. */
  bool tails = false;

  [[nodiscard]] const float *
  Trace(std::size_t detector) const
  {
    return first + detector * stride;
  }
};

/** For each trace, the line through its quiet parts. */
std::vector<Line>
FitQuietLines(const JudgedTraces & traces, const Workers & workers);

/** True if those lines have slopes that neither noise nor waves account for. */
bool
DriftIsClear(const JudgedTraces & traces);
} // namespace itk::pat
