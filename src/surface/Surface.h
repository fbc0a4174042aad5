#pragma once

#include "core/Enums.h"
#include "itkPhotoacousticGrid.h"

#include <optional>
#include <vector>

namespace itk::pat
{
struct Ball
{
  Vec3   center;
  double radius = 0.0;
};

/** Detectors as samples of a curve (2D) or a surface (3D). */
struct Surface
{
  unsigned            dimension = 2;
  std::vector<Vec3>   positions;
  std::vector<Vec3>   normals; /**< Of length 1, the way that the detectors look. */
  std::vector<double> weights; /**< The length or area that each detector stands for. */
  SurfaceShape        shape = SurfaceShape::General;
  Ball   ball; /**< The circle or sphere that they lie on; else their middle and typical distance from it. */
  Facing facing = Facing::Inward;

  /** The share of all directions in which the centre sees detectors; 0 for a flat array. */
  [[nodiscard]] double
  Coverage() const;

  /** The typical distance between neighbours. */
  [[nodiscard]] double
  Pitch() const;

  /** The ball that holds every source, if the detectors surround it. Outside it the inversion formulas give ghosts. */
  [[nodiscard]] std::optional<Ball>
  Enclosure() const;

  /** True where the paper's isometry is the best formula. Elsewhere the universal backprojection formula is used. */
  [[nodiscard]] bool
  SuitsIsometry() const;

  /** kappa in <W f, W f'>_t = kappa <f, f'>: R / 2 for a whole circle or sphere. For a part it is scaled by the
   * coverage, but by no less than a half, since an edge that is seen at all is seen from one of its two sides. */
  [[nodiscard]] double
  IsometryConstant() const;

  bool
  operator==(const Surface & other) const;
};

/** Refuses no positions, one that is no number, one off the plane in 2D, and many that are all the same. */
void
RequireUsablePositions(unsigned dimension, const std::vector<Vec3> & positions);

/** Derives everything from positions in any order. `ball` is given if they are known to lie on one. */
Surface
DescribeSurface(unsigned dimension, std::vector<Vec3> positions, const std::optional<Ball> & ball = {});

/** The detectors that are kept, which take over the weight of the others, unless those make a hole. Weights and normals
 * that are not those of DescribeSurface() are the user's own, and stay. */
Surface
SubsetOf(const Surface & whole, const std::vector<std::size_t> & kept);

/** Turns the detectors of a curved surface, if they do not look that way yet. */
void
Face(Surface & surface, Facing facing);

/** True if a curved surface covers less than half of all directions, and the point lies on its outer side. */
bool
LiesBeyond(const Surface & surface, const Vec3 & point);

/** The length of a circle or the area of a sphere. */
double
BoundaryMeasure(unsigned dimension, double radius);
} // namespace itk::pat
