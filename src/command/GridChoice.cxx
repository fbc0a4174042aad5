#include "command/GridChoice.h"

#include "command/Remarks.h"
#include "itkDefaultGridCalculator.h"

namespace itk::pat
{
namespace
{
std::vector<double>
Leading(const Vec3 & values, unsigned dimension)
{
  return { values.begin(), values.begin() + dimension };
}

/** A size of two numbers is one slice, and by default that would be the raster's own plane, where no image is. */
void
RequireDepth(const Options & options, const ScanSetup & setup)
{
  const DetectorGeometry & geometry = setup.Geometry();
  const bool               raster = geometry.GetDimension() == 3 && geometry.GetShape() == SurfaceShape::Flat &&
                      std::abs(geometry.GetNormal(0)[2]) > 0.9;
  const std::vector<std::size_t> size = SizeOption(options);
  if (raster && !size.empty() && size[2] == 1 && !options.Has(Flag::Center) && !geometry.HasFieldOfView())
  {
    options.Reject(Flag::Size,
                   "is one slice, but detectors that fill a plane image a volume. Give a third size, or the slice's "
                   "depth in --center X,Y,Z, or --wave 2d for waves within their plane");
  }
}
} // namespace

std::optional<Vec3>
CenterOption(const Options & options, const ScanSetup & setup)
{
  const std::vector<double> center = options.Numbers(Flag::Center, std::vector(3, Quantity::Length), 2);
  if (center.size() == 3)
  {
    return setup.ToImageSpace({ center[0], center[1], center[2] });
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
ChooseGrid(CommandContext & context, const ScanSetup & setup)
{
  const Options & options = context.options;
  if (options.Has(Flag::FieldOfView) && !setup.Geometry().HasFieldOfView())
  {
    options.Reject(Flag::FieldOfView, "has no area" + setup.PlaneText());
  }
  RequireDepth(options, setup);
  const unsigned dimension = setup.Geometry().GetDimension();
  const auto     calculator = DefaultGridCalculator::New();
  calculator->SetScan(setup.Kept());
  if (const std::vector<std::size_t> size = SizeOption(options); !size.empty())
  {
    calculator->SetSize({ { size[0], size[1], size[2] } });
  }
  if (const std::optional<Vec3> spacing = SpacingOption(options, dimension))
  {
    calculator->SetSpacing(ToVector(*spacing));
  }
  if (const std::optional<Vec3> center = CenterOption(options, setup))
  {
    calculator->SetCenter(ToPoint(*center));
  }
  const auto reference = Image<float, 3>::New();
  calculator->CopyGridTo(reference);
  Grid grid = GridOf(*reference);
  grid.dimension = dimension;
  const ScanAdvisor::Pointer advisor = Judge(setup.Kept(), grid);
  RequirePlausibleUnits(context, *advisor);
  if (setup.countIsOfTheData)
  {
    RequireNo(Concern::SwappedAxes, context, *advisor);
  }
  RequireGridFits(grid, sizeof(float));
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
