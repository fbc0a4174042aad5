// From positions in any order to a Surface: first its shape and centre, then the normals and weights that suit them.
#include "core/Math.h"
#include "surface/Overlap.h"
#include "surface/Weights.h"

#include <algorithm>
#include <utility>

namespace itk::pat
{
namespace
{
/** An array counts as round or flat if it strays from that shape by less than this share of its size. */
constexpr double ShapeTolerance = 0.01;

/** Up to this thickness over its width, an array that curves about no centre is a rough line or plane. Up to the
 * second, it is one unless it is hollow, like two arrays that face each other. */
constexpr double Rough = 0.15;
constexpr double VeryRough = 0.35;

/** Up to this thickness over its length, a bend is a stage's or a mount's error, and says nothing of where the array
 * looks. For a line that is an arc of 2 degrees, and for a plane a sag of a fiftieth of its width. */
constexpr double BowOfLine = 0.005;
constexpr double BowOfPlane = 0.03;

double
BowOf(const PrincipalAxes & frame, unsigned rank)
{
  return rank == 2 ? BowOfLine * frame.spread[0] : BowOfPlane * frame.spread[1];
}

/** Sets the shape and the ball of points that span `rank` dimensions. True if the ball is one that they lie near. */
bool
Classify(Surface & surface, const PrincipalAxes & frame, unsigned rank)
{
  const double thickness = frame.spread[rank - 1];
  const bool   bowed = thickness <= std::max(BowOf(frame, rank), 1e-3 * frame.spread[0]);
  const bool   flat = bowed || thickness <= 2.0 * ShapeTolerance * frame.spread[0];
  surface.shape = flat ? SurfaceShape::Flat : SurfaceShape::General;
  surface.ball = { frame.centroid, Norm(frame.spread) };
  if (bowed)
  {
    return false;
  }
  const auto [ball, misfit] = FitBall(surface.positions, frame, rank);
  const bool round = misfit < ShapeTolerance * ball.radius && misfit < 0.1 * thickness;
  if (!round && (flat || misfit >= 0.3 * thickness))
  {
    return false;
  }
  surface.ball = ball;
  surface.shape = round ? SurfaceShape::Round : SurfaceShape::General;
  return true;
}

/** True if the normals tilt towards the focus by enough to explain the array's width. Those of a rough one meet by
 * chance. */
bool
CurvesAbout(const Vec3 & focus, const PrincipalAxes & frame, const LocalNormals & normals, unsigned dimension)
{
  constexpr double Explained = 0.7;
  const Vec3 &     across = frame.axes[dimension - 1];
  double           squaredTilts = 0.0;
  double           known = 0.0;
  for (const std::optional<Vec3> & normal : normals)
  {
    squaredTilts += normal ? 1.0 - Square(Dot(*normal, across)) : 0.0;
    known += normal ? 1.0 : 0.0;
  }
  const double height = Dot(focus - frame.centroid, across);
  return Square(height) * squaredTilts > known * Square(Explained * frame.spread[dimension - 2]);
}

/** True if no detector lies near the middle of the array's thickness, other than at its rim. */
bool
IsHollow(const Surface & surface, const PrincipalAxes & frame)
{
  const unsigned last = surface.dimension - 1;
  return std::none_of(surface.positions.begin(), surface.positions.end(), [&](const Vec3 & position) {
    const Vec3 offset = position - frame.centroid;
    return Norm(offset) < frame.spread[last - 1] && std::abs(Dot(offset, frame.axes[last])) < 0.7 * frame.spread[last];
  });
}

/** True for a general shape that is a rough line or plane, or poses of a straight array behind each other. */
bool
IsRoughlyFlat(const Surface & surface, const PrincipalAxes & frame, const LocalNormals & normals, const Vec3 & focus)
{
  const double width = frame.spread[surface.dimension - 2];
  const double thickness = frame.spread[surface.dimension - 1];
  const bool   thin = thickness <= Rough * width || (thickness <= VeryRough * width && !IsHollow(surface, frame));
  if (!thin || CurvesAbout(focus, frame, normals, surface.dimension))
  {
    return false;
  }
  // A line that is turned through a small angle is thin too, but its poses cross, and their pivot stands clear of them.
  return !(surface.dimension == 2 && Norm(focus - frame.centroid) > 2.0 * thickness && Overlaps(surface, focus));
}

/** Settles a general shape, which may prove flat, and whose centre is where its normals meet unless a ball explains it.
 * True if its poses overlap: then it has been weighed. */
bool
WeighPoses(Surface & surface, const PrincipalAxes & frame, bool nearBall)
{
  if (surface.shape != SurfaceShape::General || (nearBall && !Overlaps(surface, surface.ball.center)))
  {
    return false;
  }
  LocalNormals normals = FindNormals(surface, frame);
  const Vec3   focus = FocusOf(surface.positions, normals, frame.centroid).value_or(surface.ball.center);
  if (!nearBall && IsRoughlyFlat(surface, frame, normals, focus))
  {
    surface.shape = SurfaceShape::Flat;
    return false;
  }
  constexpr double Astray = 0.2; // of the radius
  if (nearBall && surface.dimension == 3 && Norm(focus - surface.ball.center) > Astray * surface.ball.radius)
  {
    // Sheets that lie closer than their detectors show the normals of the way that they were moved.
    normals.assign(normals.size(), std::nullopt);
  }
  else
  {
    surface.ball = { focus, std::hypot(Norm(frame.spread), Norm(focus - frame.centroid)) };
  }
  if (!nearBall && !Overlaps(surface, focus))
  {
    return false;
  }
  WeighDirections(surface, normals);
  return true;
}

/** True for a ring or a line in 3D, which is no surface. It then takes the shape that it has in its plane. */
bool
ClassifyAsCurve(Surface & surface, const PrincipalAxes & frame)
{
  if (frame.spread[2] > 2.0 * ShapeTolerance * frame.spread[0])
  {
    return false;
  }
  Surface inPlane = surface;
  Classify(inPlane, frame, 2);
  if (inPlane.shape == SurfaceShape::General || FillsItsPlane(surface.positions))
  {
    return false;
  }
  surface = std::move(inPlane);
  return true;
}
} // namespace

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
  bool curve = dimension == 2;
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
    const bool nearBall = Classify(surface, frame, dimension);
    curve = curve || ClassifyAsCurve(surface, frame);
    if (WeighPoses(surface, frame, nearBall))
    {
      return surface;
    }
  }

  for (std::size_t i = 0; i < count; ++i)
  {
    const Vec3 inward = surface.ball.center - surface.positions[i];
    surface.normals[i] = surface.shape == SurfaceShape::Flat || Norm(inward) == 0.0 ? frame.axes[dimension - 1]
                                                                                    : (1.0 / Norm(inward)) * inward;
  }
  if (curve)
  {
    // In 3D, a nominal width keeps the amplitude of a point source.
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
} // namespace itk::pat
