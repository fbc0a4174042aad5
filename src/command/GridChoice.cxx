#include "command/GridChoice.h"

#include "itkPhotoacousticEngine.h"
#include "surface/Fit.h"

namespace itk::pat
{
namespace
{
/** What the detectors look at: the space in front of a flat or shallow array, else the space about their centre. */
Box
NaturalView(const Acquisition & acquisition)
{
  const Surface & surface = acquisition.surface;
  const double    heard = std::max(acquisition.Path().End(), 0.0);
  Box             box;
  if (const double aperture = std::sqrt(12.0) * FitAxes(surface.positions).spread[0];
      surface.shape == SurfaceShape::Flat || aperture < 0.7 * surface.ball.radius)
  {
    const double nearest = std::max(acquisition.Path().start, 0.0);
    for (std::size_t i = 0; i < surface.positions.size(); ++i)
    {
      box.Include(surface.positions[i] + nearest * surface.normals[i]);
      box.Include(surface.positions[i] + std::min(heard, nearest + aperture) * surface.normals[i]);
    }
    return box;
  }
  // Every detector hears what lies within `margin` of the centre.
  const double radius = surface.Enclosure().value_or(surface.ball).radius;
  const double margin = heard - surface.ball.radius;
  const double half = margin > 0.1 * radius ? std::min(radius, margin) : radius;
  const Vec3   corner{ half, half, surface.dimension == 3 ? half : 0.0 };
  return { surface.ball.center - corner, surface.ball.center + corner };
}

std::vector<double>
Leading(const Vec3 & values, unsigned dimension)
{
  return { values.begin(), values.begin() + dimension };
}
} // namespace

std::optional<Box>
StatedView(const ScanSetup & setup)
{
  const std::vector<double> & view = setup.fieldOfView;
  if (view.empty())
  {
    return {};
  }
  Box box;
  ForEachIndex({ 2, 2, 2 }, [&](const Extent & side, std::size_t) {
    const Vec3 corner{ view[side[0]], view[2 + side[1]], view.size() == 6 ? view[4 + side[2]] : 0.0 };
    box.Include(setup.plane && view.size() == 6 ? setup.plane->Project(corner) : corner);
  });
  const Vec3 extent = box.high - box.low;
  return std::count_if(extent.begin(), extent.end(), [&](double length) { return length > 1e-6 * Norm(extent); }) >= 2
           ? std::optional(box)
           : std::nullopt;
}

std::optional<Vec3>
CenterOption(const Options & options, const ScanSetup & setup)
{
  const std::vector<double> center = options.Numbers(Flag::Center, std::vector(3, Quantity::Length), 2);
  if (center.size() == 3)
  {
    const Vec3 point{ center[0], center[1], center[2] };
    return setup.plane ? setup.plane->Project(point) : point;
  }
  return center.empty() ? std::nullopt : std::optional<Vec3>({ center[0], center[1], 0.0 });
}

std::vector<std::size_t>
SizeOption(const Options & options)
{
  std::vector<std::size_t> size = options.Counts(Flag::Size, 3);
  size.resize(size.empty() ? 0 : 3, size.size() == 1 ? size[0] : 1);
  return size;
}

std::optional<Vec3>
SpacingOption(const Options & options, unsigned dimension)
{
  const std::vector<double> given = options.Numbers(Flag::Spacing, std::vector(3, Quantity::Length), 1);
  if (given.empty())
  {
    return {};
  }
  if (*std::min_element(given.begin(), given.end()) <= 0.0 || (given.size() > 1 && given.size() < dimension))
  {
    options.Reject(Flag::Spacing, Text("must be above 0: one length, or one for each of the ", dimension, " axes"));
  }
  return Vec3{ given[0], given[given.size() > 1 ? 1 : 0], dimension == 3 ? given.back() : 1.0 };
}

Grid
ChooseGrid(const Options & options, const ScanSetup & setup, std::size_t finest)
{
  const Acquisition        acquisition = setup.ToAcquisition();
  const std::optional<Box> stated = StatedView(setup);
  if (!stated && options.Has(Flag::FieldOfView))
  {
    options.Reject(Flag::FieldOfView,
                   "has no area" + (setup.plane ? " in the detectors' " + setup.plane->name + " plane" : ""));
  }
  const Box    view = stated ? *stated : NaturalView(acquisition);
  const Vec3   extent = view.high - view.low;
  const double longest = *std::max_element(extent.begin(), extent.end());
  const double sample = acquisition.Path().step;

  Grid grid;
  grid.dimension = acquisition.surface.dimension;
  const std::vector<std::size_t> size = SizeOption(options);
  double                         step =
    std::max(sample, longest / static_cast<double>((finest > 0 ? finest : (grid.dimension == 2 ? 512 : 128)) - 1));
  if (!size.empty() && longest > 0.0)
  {
    step = 0.0;
    for (unsigned axis = 0; axis < grid.dimension; ++axis)
    {
      step = std::max(step, size[axis] > 1 ? extent[axis] / static_cast<double>(size[axis] - 1) : 0.0);
    }
    step = step > 0.0 ? step : sample;
  }
  grid.spacing = SpacingOption(options, grid.dimension).value_or(Vec3{ step, step, grid.dimension == 3 ? step : 1.0 });
  if (const double given = SpacingRange(grid).high;
      options.Has(Flag::Spacing) && given < sample / 50.0 && given < 0.002)
  {
    Refuse("A spacing of ",
           given,
           " mm is far below the ",
           sample,
           " mm that sound travels in one sample. It is probably in metres: give --spacing ",
           1e3 * given,
           ".");
  }

  Vec3 center = CenterOption(options, setup).value_or(0.5 * (view.low + view.high));
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    grid.size[axis] = size.empty()
                        ? static_cast<std::size_t>(std::min(std::round(extent[axis] / grid.spacing[axis]), 1e15)) + 1
                        : size[axis];
    center[axis] = std::abs(center[axis]) < 1e-6 * longest && !options.Has(Flag::Center)
                     ? 0.0
                     : center[axis]; // a fitted centre is never quite 0
  }
  VerifyGrid(grid, sizeof(float));
  // A grid in front of a flat array, whose place nobody stated, begins at the array.
  if (const Surface & surface = acquisition.surface;
      !stated && !options.Has(Flag::Center) && surface.shape == SurfaceShape::Flat)
  {
    const Vec3 & normal = surface.normals[0];
    const Vec3   half = CenterOf(grid);
    const double depth = std::abs(half[0] * normal[0]) + std::abs(half[1] * normal[1]) + std::abs(half[2] * normal[2]);
    center = surface.ball.center + (depth + std::max(acquisition.Path().start, 0.0)) * normal;
  }
  grid.origin = center - CenterOf(grid);
  return grid;
}

std::string
GridText(const Grid & grid)
{
  const auto [least, greatest] = SpacingRange(grid);
  Vec3 center = CenterOf(grid);
  std::transform(center.begin(), center.end(), center.begin(), [step = least](double x) {
    return std::abs(x) < 1e-6 * step ? 0.0 : x;
  });
  return Text(SizeText(grid),
              grid.dimension == 2 ? " pixels of " : " voxels of ",
              least,
              greatest > least ? Text(" to ", greatest) : "",
              " mm about (",
              center[0],
              ", ",
              center[1],
              grid.dimension == 3 ? Text(", ", center[2]) : "",
              ")");
}

void
ReportGrid(const Grid & grid, Findings & findings)
{
  findings.Add("size", Leading(ToVec3(grid.size), grid.dimension));
  findings.Add("spacing", Leading(grid.spacing, grid.dimension), "mm");
  findings.Add("origin", Leading(grid.origin, grid.dimension), "mm");
}
} // namespace itk::pat
