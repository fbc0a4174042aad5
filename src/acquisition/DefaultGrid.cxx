#include "acquisition/DefaultGrid.h"

#include "surface/Fit.h"

namespace itk::pat
{
namespace
{
/** The most points along an axis of a grid whose size is left open: both take about a second or less. */
constexpr std::size_t MostPixels = 512;
constexpr std::size_t MostVoxels = 128;

/** A length below this share of the whole is only rounding. */
constexpr double Negligible = 1e-6;

/** A normal lies along an axis if the cosine between them is above this: that of 5 degrees. */
constexpr double Upright = 0.996;

/** Counts are cut off here, so that a slip of the unit is refused for its memory and does not overflow. */
constexpr double HugeCount = 1e15;

/** The least and the greatest distance in front of a detector that a path reaches through the medium. */
Interval
DepthsOf(double path, const Acquisition & acquisition)
{
  constexpr std::size_t MostDetectors = 16;
  constexpr int         Rounds = 4; // each cuts the error by the contrast, a few hundredths
  const Contrast        contrast = acquisition.MediumContrast();
  const Surface &       surface = acquisition.surface;
  path = std::max(path, 0.0);
  Interval depths{ HUGE_VAL, 0.0 };
  for (std::size_t i = 0; i < surface.positions.size(); i += DivideUp(surface.positions.size(), MostDetectors))
  {
    double depth = path;
    for (int round = 0; round < Rounds && depth > 0.0 && !contrast.IsZero(); ++round)
    {
      depth *= path / (depth + contrast.Along(surface.positions[i], surface.positions[i] + depth * surface.normals[i]));
    }
    depths = { std::min(depths.low, depth), std::max(depths.high, depth) };
  }
  return depths;
}

/** True if they are the same, up to the digits that an image file keeps. */
bool
Coincide(const Field * field, const Grid & grid)
{
  constexpr double Tolerance = 1e-2; // of a pixel
  const Vec3       last = ToVec3(grid.size);
  return field != nullptr && field->grid.size == grid.size && Norm(IndexOf(grid, field->grid.origin)) < Tolerance &&
         Norm(field->grid.Point(last) - grid.Point(last)) < Tolerance * SpacingRange(grid).low;
}

/** What the detectors look at: the space in front of a flat, shallow or convex array, else the space about their
 * centre. */
Box
NaturalView(const Acquisition & acquisition)
{
  constexpr double ShallowAperture = 0.7; // over the radius: an arc of about 40 degrees
  const Surface &  surface = acquisition.surface;
  const Interval   heard = DepthsOf(acquisition.Path().End(), acquisition);
  const double     aperture = std::sqrt(12.0) * FitAxes(surface.positions).spread[0]; // of evenly spread detectors
  const bool       convex = surface.facing == Facing::Outward;
  if (surface.shape == SurfaceShape::Flat || convex || aperture < ShallowAperture * surface.ball.radius)
  {
    const double nearest = DepthsOf(acquisition.Path().start, acquisition).low;
    // An array resolves little beyond a depth of its own size; but one that looks all round is tiny beside its view.
    const bool   allRound = convex && surface.Coverage() > 0.45;
    const double farthest = allRound ? heard.high : std::min(heard.high, nearest + aperture);
    Box          box;
    for (std::size_t i = 0; i < surface.positions.size(); ++i)
    {
      box.Include(surface.positions[i] + nearest * surface.normals[i]);
      box.Include(surface.positions[i] + farthest * surface.normals[i]);
    }
    return box;
  }
  // Every detector hears what lies within `margin` of the centre. If that is next to nothing, all is shown.
  const double radius = surface.Enclosure().value_or(surface.ball).radius;
  const double margin = heard.low - surface.ball.radius;
  const double half = margin > 0.1 * radius ? std::min(radius, margin) : radius;
  const Vec3   corner{ half, half, surface.dimension == 3 ? half : 0.0 };
  return { surface.ball.center - corner, surface.ball.center + corner };
}

/** A view that is given only across a raster, with no depth or in the raster's own plane, gets the natural depth. */
Box
WithDepth(Box view, const Acquisition & acquisition, std::size_t bounds)
{
  const Surface & surface = acquisition.surface;
  if (surface.dimension != 3 || surface.shape != SurfaceShape::Flat)
  {
    return view;
  }
  constexpr double InPlane = 0.02; // of the array's size
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    const double level = surface.ball.center[axis];
    const double depth = std::max(std::abs(view.low[axis] - level), std::abs(view.high[axis] - level));
    const bool   open = 2 * std::size_t{ axis } >= bounds || depth < InPlane * surface.ball.radius;
    if (open && std::abs(surface.normals[0][axis]) > Upright)
    {
      const Box natural = NaturalView(acquisition);
      view.low[axis] = natural.low[axis];
      view.high[axis] = natural.high[axis];
    }
  }
  return view;
}

/** The step at which a given size covers the view; else one sample's path, or as much more as keeps the grid small. */
double
ChooseStep(const Vec3 & extent, unsigned dimension, double samplePath, const GridRequest & request)
{
  const double longest = *std::max_element(extent.begin(), extent.end());
  if (!request.size || longest == 0.0)
  {
    const std::size_t most = request.mostPoints > 1 ? request.mostPoints : (dimension == 2 ? MostPixels : MostVoxels);
    return std::max(samplePath, longest / static_cast<double>(most - 1));
  }
  double step = 0.0;
  for (unsigned axis = 0; axis < dimension; ++axis)
  {
    const std::size_t points = (*request.size)[axis];
    step = std::max(step, points > 1 ? extent[axis] / static_cast<double>(points - 1) : 0.0);
  }
  return step > 0.0 ? step : samplePath;
}

/** The centre of a grid that begins at a flat array, or where its recording does. */
Vec3
CenterBeforeArray(const Acquisition & acquisition, const Grid & grid)
{
  const Vec3 & normal = acquisition.surface.normals[0];
  const Vec3   half = CenterOf(grid) - grid.origin;
  const double depth = std::abs(half[0] * normal[0]) + std::abs(half[1] * normal[1]) + std::abs(half[2] * normal[2]);
  return acquisition.surface.ball.center + (depth + DepthsOf(acquisition.Path().start, acquisition).low) * normal;
}
} // namespace

std::vector<Vec3>
CornersOf(const std::vector<double> & bounds)
{
  std::vector<Vec3> corners;
  if (!bounds.empty())
  {
    ForEachIndex({ 2, 2, 2 }, [&](const Extent & side, std::size_t) {
      corners.emplace_back(bounds[side[0]], bounds[2 + side[1]], bounds.size() == 6 ? bounds[4 + side[2]] : 0.0);
    });
  }
  return corners;
}

std::optional<Box>
ViewOf(const std::vector<double> & bounds)
{
  Box box;
  for (const Vec3 & corner : CornersOf(bounds))
  {
    box.Include(corner);
  }
  const Vec3 extent = box.high - box.low;
  const auto isLong = [&extent](double length) { return length > Negligible * Norm(extent); };
  return std::count_if(extent.begin(), extent.end(), isLong) >= 2 ? std::optional(box) : std::nullopt;
}

Grid
DefaultGrid(const Acquisition & acquisition, const std::vector<double> & fieldOfView, const GridRequest & request)
{
  if (const Medium & medium = acquisition.medium; medium.speeds || medium.body.MaskField() != nullptr)
  {
    // A mask or a map that was made on the grid for water keeps the image on that grid.
    Acquisition inWater = acquisition;
    inWater.medium = {};
    const Grid plain = DefaultGrid(inWater, fieldOfView, request);
    if (Coincide(medium.speeds.get(), plain) || Coincide(medium.body.MaskField(), plain))
    {
      return plain;
    }
  }
  const std::optional<Box> stated = ViewOf(fieldOfView);
  const Box    view = stated ? WithDepth(*stated, acquisition, fieldOfView.size()) : NaturalView(acquisition);
  const Vec3   extent = view.high - view.low;
  const double longest = *std::max_element(extent.begin(), extent.end());

  Grid grid;
  grid.dimension = acquisition.surface.dimension;
  const double step = ChooseStep(extent, grid.dimension, acquisition.Path().step, request);
  Vec3         center = 0.5 * (view.low + view.high);
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    grid.spacing[axis] = request.spacing ? (*request.spacing)[axis] : step;
    const double steps = std::min(std::round(extent[axis] / grid.spacing[axis]), HugeCount);
    grid.size[axis] = request.size ? (*request.size)[axis] : static_cast<std::size_t>(steps) + 1;
    if (std::abs(center[axis]) < Negligible * longest) // a fitted centre is never quite 0
    {
      center[axis] = 0.0;
    }
  }
  // A grid that lay wholly before a tilted array would miss much of its view.
  const Vec3 & normal = acquisition.surface.normals[0];
  const bool   upright =
    std::any_of(normal.begin(), normal.end(), [](double cosine) { return std::abs(cosine) > Upright; });
  if (!stated && acquisition.surface.shape == SurfaceShape::Flat && (upright || (request.size && request.spacing)))
  {
    center = CenterBeforeArray(acquisition, grid);
  }
  grid.origin = request.center.value_or(center) - CenterOf(grid);
  return grid;
}
} // namespace itk::pat
