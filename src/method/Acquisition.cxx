#include "method/Acquisition.h"

#include "core/Refuse.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** Calls visit(first pixel of the row, begin, end) with the run of each row that lies within a ball. */
template <typename TVisitor>
void
ForEachChord(const Grid & grid, const Ball & ball, const TVisitor & visit)
{
  const Vec3 center = grid.Local(ball.center);
  const auto clamped = [&](double index) {
    return static_cast<std::size_t>(std::clamp(index, 0.0, static_cast<double>(grid.size[0])));
  };
  ForEachIndex({ 1, grid.size[1], grid.size[2] }, [&](const Extent & index, std::size_t row) {
    const Vec3   at = ToVec3(index);
    const double square =
      Square(ball.radius) - Square(at[1] * grid.spacing[1] - center[1]) - Square(at[2] * grid.spacing[2] - center[2]);
    const double      half = std::sqrt(std::max(square, 0.0));
    const std::size_t begin = clamped(std::ceil((center[0] - half) / grid.spacing[0]));
    visit(row * grid.size[0],
          begin,
          square < 0.0 ? begin : std::max(begin, clamped(std::floor((center[0] + half) / grid.spacing[0]) + 1.0)));
  });
}
} // namespace

WaveModel
ResolveWave(WaveModel wanted, unsigned dimension)
{
  if (wanted == WaveModel::Automatic)
  {
    return dimension == 2 ? WaveModel::Cylindrical : WaveModel::Spherical;
  }
  if ((wanted == WaveModel::Spherical) != (dimension == 3))
  {
    Refuse("The wave model ",
           wanted,
           " does not go with a ",
           dimension,
           "D grid. Use ",
           dimension == 2 ? "2d or sheet." : "3d.");
  }
  return wanted;
}

void
RequireAudible(const Acquisition & acquisition, const Grid & grid)
{
  const SampleTimes path = acquisition.Path();
  Interval          all{ HUGE_VAL, 0.0 };
  for (const Vec3 & position : acquisition.surface.positions)
  {
    const Interval own = DistanceRange(grid, position);
    if (own.low < path.End() && own.high > path.start && path.End() > 0.0)
    {
      return;
    }
    all = { std::min(all.low, own.low), std::max(all.high, own.high) };
  }
  Refuse("The recording cannot hear the grid: it covers sound paths of ",
         path.start,
         " to ",
         path.End(),
         " mm, but the grid lies ",
         all.low,
         " to ",
         all.high,
         " mm from the detectors. Check the sampling rate, sound speed and start time, the detector positions, and the "
         "grid's center and spacing.");
}

Recording
InnerProductRecording(const Acquisition & acquisition, bool completeTail, double scale)
{
  const Surface & surface = acquisition.surface;
  const bool      isometric = surface.SuitsIsometry();
  Recording       recording{ surface.positions,  acquisition.wave,
                       acquisition.Path(), isometric ? TimeWeight::Isometric : TimeWeight::Universal,
                       completeTail,       surface.weights,
                       surface.normals };
  recording.sampledWavenumber = 2.0 * Pi / surface.Pitch(); // for sources halfway to the detectors
  for (double & gain : recording.gains)
  {
    gain *= isometric ? scale : scale * surface.ball.radius; // R |n . (x - z)| / t is t at the centre of a sphere
  }
  return recording;
}

WaveOperator
PlanBackProjection(const Acquisition & acquisition,
                   const Grid &        grid,
                   bool                completeTail,
                   bool                antialias,
                   unsigned            refinement)
{
  // 1.6 is the most that a table at half a pixel holds. It passes the grid's whole band along the axes.
  const double cutoff = antialias ? 1.6 * Pi / SpacingRange(grid).low : HUGE_VAL;
  return { InnerProductRecording(acquisition, completeTail, 1.0 / acquisition.surface.IsometryConstant()),
           grid,
           1.0,
           cutoff,
           refinement };
}

Mask
PointsWithin(const Grid & grid, const Ball & ball)
{
  Mask mask(Count(grid.size));
  ForEachChord(grid, ball, [&](std::size_t row, std::size_t begin, std::size_t end) {
    std::fill_n(mask.data() + row + begin, end - begin, 1);
  });
  return mask;
}

Mask
ChooseLatticePoints(Lattice choice, const Surface & surface, const Basis & basis, const Grid & lattice)
{
  if (choice == Lattice::Box)
  {
    return {};
  }
  if (surface.shape != SurfaceShape::Round)
  {
    Refuse("The lattice choice '", choice, "' needs detectors on a circle or sphere. Use 'box'.");
  }
  const Ball   ball{ surface.ball.center, surface.ball.radius * (1.0 - 1e-9) }; // the ball is open
  const double reach = choice == Lattice::Supports ? basis.support * LatticeStep(lattice) / basis.shift : 0.0;
  Mask         mask = PointsWithin(lattice, { ball.center, ball.radius + (basis.spectrum ? reach : 0.0) });
  if (reach > 0.0 && !basis.spectrum)
  {
    Grid cube = lattice;
    cube.size = { 2, 2, lattice.dimension == 3 ? 2U : 1U };
    cube.spacing = { 2.0 * reach, 2.0 * reach, 2.0 * reach };
    cube.origin = cube.origin - CenterOf(cube);
    ForEachIndex(lattice.size, [&](const Extent & index, std::size_t i) {
      mask[i] = DistanceRange(cube, ball.center - lattice.Point(ToVec3(index))).low < ball.radius ? 1 : 0;
    });
  }
  if (std::count(mask.begin(), mask.end(), 1) == 0)
  {
    Refuse("No lattice point lies inside the detectors. Check the grid's center and spacing.");
  }
  return mask;
}

void
MaskOutside(const Surface & surface, const Grid & grid, float * image)
{
  if (const std::optional<Ball> enclosure = surface.Enclosure())
  {
    ForEachChord(grid, *enclosure, [&](std::size_t row, std::size_t begin, std::size_t end) {
      std::fill_n(image + row, begin, 0.0F);
      std::fill_n(image + row + end, grid.size[0] - end, 0.0F);
    });
  }
}

Grid
LatticeAround(const Grid & grid, std::size_t margin)
{
  Grid         lattice = grid;
  const double step = SpacingRange(grid).low;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    lattice.size[axis] = Ceil(static_cast<double>(grid.size[axis] - 1) * grid.spacing[axis] / step - 1e-3) + 1;
    lattice.spacing[axis] = step;
  }
  return Padded(lattice, margin);
}
} // namespace itk::pat
