// Reads the source of a simulation, and places it among the detectors.
#include "command/SimulationInput.h"

#include "command/GridChoice.h"
#include "command/ModelOptions.h"
#include "itkDetectorLayout.h"
#include "itkVesselPhantom.h"

#include <filesystem>

namespace itk::pat
{
namespace
{
/** Of directions that were stored in single precision or with few digits. */
constexpr double AngleTolerance = 1e-3;

/** An image's grid as its file states it, in three dimensions. */
Grid
StoredGrid(const PlacedArray & array)
{
  Grid grid;
  grid.origin = ToVec3(array.origin);
  std::copy(array.shape.rbegin(), array.shape.rend(), grid.size.begin());
  for (std::size_t axis = 0; axis < array.steps.size(); ++axis)
  {
    const Vec3 step = ToVec3(array.steps[array.steps.size() - 1 - axis]);
    grid.spacing[axis] = Norm(step);
    grid.axes[axis] = { step[0] / Norm(step), step[1] / Norm(step), step[2] / Norm(step) };
  }
  return grid;
}

/** A slice in the coordinates of the 2D model. One in the x-y plane is in them already. Any other keeps its place if it
 * is parallel to the detectors' plane. Detectors that are given by x and y alone, such as a ring, lie in its own. */
Grid
SliceInPlane(const Grid & stored, const std::string & name, const ScanSetup & setup, CommandContext & context)
{
  const std::size_t                 thin = stored.size[2] == 1 ? 2 : (stored.size[1] == 1 ? 1 : 0);
  const Sizes                       kept{ thin == 0 ? 1U : 0U, thin == 2 ? 1U : 2U };
  const Vec3                        normal = Cross(stored.axes[kept[0]], stored.axes[kept[1]]);
  const auto                        own = DetectorLayout::New();
  std::function<Vec3(const Vec3 &)> project = [&](const Vec3 & point) { return setup.ToImageSpace(point); };
  if (std::hypot(normal[0], normal[1]) < AngleTolerance)
  {
    project = [](const Vec3 & point) { return Vec3{ point[0], point[1] }; };
  }
  else if (Norm(project(normal)) > AngleTolerance)
  {
    own->SetPositions({ ToPoint({}), ToPoint(stored.axes[kept[0]]), ToPoint(stored.axes[kept[1]]) });
    if (!setup.PlaneText().empty())
    {
      Refuse(name,
             " is a slice in the ",
             own->GetPlaneName(),
             " plane, but the detectors lie",
             setup.PlaneText(),
             ". Turn one of them, or use --wave 3d.");
    }
    project = [&](const Vec3 & point) { return ToVec3(own->Project(ToPoint(point))); };
    context.Warn(Text(name,
                      " is a slice in the ",
                      own->GetPlaneName(),
                      " plane. The detectors are laid in that plane, whose two axes serve as their x and y. --wave 3d "
                      "leaves both where they are."));
  }
  Grid grid;
  grid.dimension = 2;
  grid.origin = project(stored.origin);
  for (std::size_t axis = 0; axis < 2; ++axis)
  {
    const Vec3 along = project(stored.axes[kept[axis]]);
    grid.size[axis] = stored.size[kept[axis]];
    grid.spacing[axis] = stored.spacing[kept[axis]];
    grid.axes[axis] = (1.0 / Norm(along)) * along;
  }
  return grid;
}

/** The grid of an image: the flags', or else the file's. */
Grid
GridOfImage(const PlacedArray & array, CommandContext & context, const ScanSetup & setup)
{
  const Options & options = context.options;
  Grid            grid = StoredGrid(array);
  grid.dimension = setup.Geometry().GetDimension();
  const std::optional<Vec3> spacing = SpacingOption(options, grid.dimension);
  if (!spacing && array.steps.empty())
  {
    Refuse(array.name, " does not say how large its pixels are. Give --spacing, in mm.");
  }
  if (array.shape.size() == 2 && grid.dimension == 3)
  {
    Refuse(array.name,
           " is a 2D image, but the detectors or the wave model are 3D. For a thin slice heard in its own plane, use "
           "--wave sheet.");
  }
  if (grid.dimension == 2)
  {
    grid = SliceInPlane(grid, array.name, setup, context);
  }
  if (!spacing && !array.statesUnit && grid.spacing[0] == 1.0 && grid.spacing[1] == 1.0)
  {
    context.Warn("The pixels of " + array.name +
                 " are taken as 1 mm, as it says. But that is also what image files say when nobody set a spacing. If "
                 "they differ, give --spacing.");
  }
  const std::vector<std::size_t> size = SizeOption(options);
  if (!size.empty() && !std::equal(size.begin(), size.begin() + grid.dimension, grid.size.begin()))
  {
    options.Reject(Flag::Size, "the image has " + SizeText(grid) + " pixels, x first");
  }
  const Vec3 center = CenterOption(options, setup).value_or(!array.steps.empty() ? CenterOf(grid) : Vec3());
  grid.spacing = spacing.value_or(grid.spacing);
  grid.origin = grid.origin + (center - CenterOf(grid));
  return grid;
}
} // namespace

SimulationInput::SimulationInput(CommandContext & context)
{
  const auto * path = std::get_if<std::string>(context.inputs.data());
  if (std::error_code error;
      path != nullptr && !std::filesystem::is_regular_file(*path, error) && Extension(*path).empty())
  {
    m_BuiltIn = Lower(*path);
    if (m_BuiltIn != "discs" && m_BuiltIn != "balls" && m_BuiltIn != "vessels")
    {
      Refuse(Named(*path), " is neither a file nor a built-in phantom. Those are discs (in 3D: balls) and vessels.");
    }
    return;
  }
  const ArrayFileReader::Pointer reader = context.Open(context.inputs[0], "The image");
  context.PickArray(*reader);
  if (reader->HoldsPhantom())
  {
    phantom = reader->ReadPhantom();
    context.Warn(reader->GetWarnings());
    return;
  }
  m_Array = reader->ReadArray();
  context.Warn(reader->GetWarnings());
  if (m_Array->shape.size() != 2 && m_Array->shape.size() != 3)
  {
    Refuse(m_Array->name, " has the shape ", ShapeText(m_Array->shape), ", but an image is [y, x] or [z, y, x].");
  }
  // A volume that is one voxel thick along x or y is a slice only if the wave model asks for one.
  const Sizes &   shape = m_Array->shape;
  const WaveModel wave = ChooseWave(context.options);
  const bool      flatModel = wave == WaveModel::Cylindrical || wave == WaveModel::Sheet;
  m_IsSlice = shape.size() == 2 || shape[0] == 1 || (flatModel && (shape[1] == 1 || shape[2] == 1));
}

unsigned
SimulationInput::Dimension() const
{
  if (m_Array)
  {
    return m_IsSlice ? 2 : 3;
  }
  const std::vector<AnalyticPhantom::Source> sources = Sources();
  const auto isOffThePlane = [](const AnalyticPhantom::Source & source) { return source.center[2] != 0.0; };
  return m_BuiltIn == "balls" || std::any_of(sources.begin(), sources.end(), isOffThePlane) ? 3 : 0;
}

void
SimulationInput::Place(CommandContext & context, const ScanSetup & setup)
{
  grid = m_Array ? GridOfImage(*m_Array, context, setup) : ChooseGrid(context, setup);
  double radius = HUGE_VAL; // a built-in phantom fills the grid, within the detectors
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    radius =
      std::min(radius, 0.5 * static_cast<double>(std::max<std::size_t>(grid.size[axis] - 1, 1)) * grid.spacing[axis]);
  }
  radius = std::min(radius, setup.Geometry().GetEnclosingRadius() > 0.0 ? setup.Geometry().GetRadius() : HUGE_VAL);
  if (m_Array)
  {
    pixels = std::move(m_Array->values);
  }
  else if (m_BuiltIn == "vessels")
  {
    pixels.resize(Count(grid.size));
    const auto vessels = VesselPhantom::New();
    vessels->SetCenter(ToPoint(CenterOf(grid)));
    vessels->SetRadius(0.8 * radius);
    WithDimension(grid.dimension, [&](auto dimension) { vessels->Draw(*ImageOn<dimension>(grid, pixels.data())); });
  }
  else if (!m_BuiltIn.empty())
  {
    phantom = AnalyticPhantom::New();
    phantom->AddExample(ToPoint(CenterOf(grid)), radius, grid.dimension);
  }
}

SimulationInput
SimulationInput::Scaled(const std::vector<double> & factors) const
{
  SimulationInput scaled = *this;
  if (!phantom)
  {
    std::transform(
      pixels.begin(), pixels.end(), scaled.pixels.begin(), [&](float value) { return ToFloat(factors[0] * value); });
    return scaled;
  }
  scaled.phantom = AnalyticPhantom::New();
  auto factor = factors.begin();
  for (const auto & [gaussian, center, size, amplitude] : Sources())
  {
    const double lit = amplitude * *factor++;
    if (gaussian)
    {
      scaled.phantom->AddGaussian(center, size, lit);
    }
    else
    {
      scaled.phantom->AddBall(center, size, lit);
    }
  }
  return scaled;
}

double
SimulationInput::FarthestFrom(const Vec3 & detector) const
{
  double farthest = DistanceRange(grid, detector).high;
  for (const AnalyticPhantom::Source & shape : Sources())
  {
    farthest = std::max(farthest, Norm(ToVec3(shape.center) - detector) + shape.GetReach());
  }
  return farthest;
}
} // namespace itk::pat
