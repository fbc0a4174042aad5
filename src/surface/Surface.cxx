#include "surface/Surface.h"

#include "core/Math.h"
#include "core/Refuse.h"
#include "surface/Weights.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace itk::pat
{
namespace
{
/** An array counts as round or flat if it strays from that shape by less than this share of its size. */
constexpr double ShapeTolerance = 0.01;

/** Sets the shape and the ball of points that span `rank` dimensions. */
void
Classify(Surface & surface, const PrincipalAxes & frame, unsigned rank)
{
  const double thickness = frame.spread[rank - 1];
  surface.shape = thickness <= 2.0 * ShapeTolerance * frame.spread[0] ? SurfaceShape::Flat : SurfaceShape::General;
  surface.ball = { frame.centroid, Norm(frame.spread) };
  if (thickness > 1e-3 * frame.spread[0])
  {
    const auto [ball, misfit] = FitBall(surface.positions, frame, rank);
    const bool round = misfit < ShapeTolerance * ball.radius && misfit < 0.1 * thickness;
    if (round || (surface.shape == SurfaceShape::General && misfit < 0.3 * thickness))
    {
      surface.ball = ball;
      surface.shape = round ? SurfaceShape::Round : SurfaceShape::General;
    }
  }
}

} // namespace

void
RequireUsablePositions(unsigned dimension, const std::vector<Vec3> & positions)
{
  if (positions.empty())
  {
    Refuse("The geometry has no detectors.");
  }
  for (std::size_t i = 0; i < positions.size(); ++i)
  {
    if (!(Norm(positions[i]) < 1e9))
    {
      Refuse("Detector ",
             i,
             " has no usable position: (",
             positions[i][0],
             ", ",
             positions[i][1],
             ", ",
             positions[i][2],
             ") mm.");
    }
    if (dimension == 2 && positions[i][2] != 0.0)
    {
      Refuse("Detector ", i, " of a 2D geometry lies off the plane, at z = ", positions[i][2], " mm.");
    }
  }
  if (positions.size() > 1 &&
      std::all_of(positions.begin(), positions.end(), [&](const Vec3 & p) { return Norm(p - positions[0]) < 1e-9; }))
  {
    Refuse("All ", positions.size(), " detectors are at the same place. Check the positions and their unit.");
  }
}

double
BoundaryMeasure(unsigned dimension, double radius)
{
  return dimension == 2 ? 2.0 * Pi * radius : 4.0 * Pi * radius * radius;
}

Surface
DescribeSurface(unsigned dimension, std::vector<Vec3> positions, const std::optional<Ball> & ball)
{
  RequireUsablePositions(dimension, positions);
  const std::size_t count = positions.size();
  Surface           surface{ dimension,
                   std::move(positions),
                   std::vector<Vec3>(count, { 0, 1, 0 }),
                   std::vector<double>(count, 1.0),
                   SurfaceShape::Flat,
                   {} };
  PrincipalAxes     frame = FitAxes(surface.positions);
  if (dimension == 2)
  {
    const Vec3 along = count > 1 ? frame.axes[0] : Vec3(1, 0, 0);
    frame.axes = { along, (along[0] < 0.0 ? -1.0 : 1.0) * Vec3(-along[1], along[0], 0.0), Vec3(0, 0, 1) };
  }
  if (ball)
  {
    surface.shape = SurfaceShape::Round;
    surface.ball = *ball;
  }
  else if (count == 1)
  {
    surface.ball = { surface.positions[0], 1.0 };
    return surface;
  }
  else
  {
    Classify(surface, frame, dimension);
  }

  // A ring or a line in 3D is no surface. Giving it a nominal width keeps the amplitude of a point source.
  bool curve = dimension == 2;
  if (dimension == 3 && !ball && frame.spread[2] <= 2.0 * ShapeTolerance * frame.spread[0])
  {
    Surface inPlane = surface;
    Classify(inPlane, frame, 2);
    curve = inPlane.shape != SurfaceShape::General;
    surface = curve ? inPlane : surface;
  }
  for (std::size_t i = 0; i < count; ++i)
  {
    const Vec3 inward = surface.ball.center - surface.positions[i];
    surface.normals[i] = surface.shape == SurfaceShape::Flat || Norm(inward) == 0.0 ? frame.axes[dimension - 1]
                                                                                    : (1.0 / Norm(inward)) * inward;
  }
  if (curve)
  {
    WeighCurve(surface, frame);
    for (double & weight : surface.weights)
    {
      weight *= dimension == 3 ? 2.0 * surface.ball.radius : 1.0;
    }
  }
  else if (ball)
  {
    surface.weights.assign(count, BoundaryMeasure(3, ball->radius) / static_cast<double>(count));
  }
  else
  {
    WeighCells(surface, frame);
  }
  return surface;
}

double
Surface::Coverage() const
{
  if (shape == SurfaceShape::Flat)
  {
    return 0.0;
  }
  double seen = 0.0;
  for (std::size_t i = 0; i < positions.size(); ++i)
  {
    const Vec3 inward = ball.center - positions[i];
    if (const double distance = Norm(inward); distance > 0.0)
    {
      seen += weights[i] * std::abs(Dot(normals[i], inward)) / distance / BoundaryMeasure(dimension, distance);
    }
  }
  return seen;
}

double
Surface::Pitch() const
{
  return std::pow(std::accumulate(weights.begin(), weights.end(), 0.0) / static_cast<double>(weights.size()),
                  1.0 / (dimension - 1));
}

std::optional<Ball>
Surface::Enclosure() const
{
  if (Coverage() < 0.6)
  {
    return {};
  }
  Ball enclosure{ ball.center, 0.0 };
  for (const Vec3 & position : positions)
  {
    enclosure.radius = std::max(enclosure.radius, Norm(position - ball.center));
  }
  enclosure.radius *= 1.0 + 1e-5; // a pixel on the circle stays inside, however it is rounded
  return enclosure;
}

bool
Surface::SuitsIsometry() const
{
  return shape == SurfaceShape::Round && Coverage() > 0.45;
}

double
Surface::IsometryConstant() const
{
  return 0.5 * ball.radius * std::max(Coverage(), 0.5);
}
bool
Surface::operator==(const Surface & other) const
{
  return dimension == other.dimension && positions == other.positions && normals == other.normals &&
         weights == other.weights && shape == other.shape && ball.center == other.ball.center &&
         ball.radius == other.ball.radius && facing == other.facing;
}
} // namespace itk::pat
