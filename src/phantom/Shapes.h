#pragma once

#include "core/Enums.h"
#include "core/Workers.h"
#include "itkPhotoacousticGrid.h"

#include <vector>

namespace itk::pat
{
/** A uniform disc or ball of radius `size`, or the Gaussian exp(-r^2 / 2 size^2). */
struct Shape
{
  bool   gaussian;
  Vec3   center;
  double size;
  double amplitude;

  [[nodiscard]] double
  ValueAt(const Vec3 & point) const;
};

/** Adds a shape's exact wave at one detector to a trace; time is path length.
 * The wave of a Gaussian is sampled. That of a disc or ball has jumps or poles, and is averaged over each sample. */
void
AddExactTrace(const Shape & shape, WaveModel wave, const Vec3 & detector, const SampleTimes & time, double * trace);

/** Sets each pixel to the sum of the shapes at its centre. */
void
DrawShapes(const std::vector<Shape> & shapes, const Grid & grid, float * pixels);

/** A branching tree of vessels within a ball, drawn onto a grid. It is the same tree on every machine. */
void
DrawVessels(const Vec3 & center, double radius, const Grid & grid, float * image);
} // namespace itk::pat
