#include "calibrate/MapFit.h"

#include "calibrate/Ascent.h"
#include "core/Refuse.h"

namespace itk::pat
{
namespace
{
/** The nodes count the contrast in hundredths, which is about what one organ differs from the next by. */
constexpr double Unit = 0.01;

/** The map's speeds stay within about a quarter of the water's, as all soft tissue does. */
constexpr double MostContrast = 0.25;

/** Along the body's longest side, in 2D and in 3D: the nodes, the cells for the rays, and the window's points. */
constexpr double      NodesInPlane = 29.0;
constexpr double      NodesInSpace = 11.0;
constexpr std::size_t CellsInPlane = 64;
constexpr std::size_t CellsInSpace = 24;
constexpr std::size_t PointsInPlane = 208;
constexpr std::size_t PointsInSpace = 48;

/** The map pays this much agreement for a step of one unit across the whole body. It keeps what the sources do not
 * determine as flat as its surroundings. Slopes well below the second number, in units a node, cost as a square. */
constexpr double VariationCost = 5e-3;
constexpr double GentleSlope = 0.3;

/** A volume's window is a few times coarser than a plane's, so its waves say less of the map, and it costs this much
 * more. */
constexpr double VariationInSpace = 10.0;

/** One step may move a path through the whole body by this over b: a part of the band's wave. */
constexpr double LargestShift = 2.0;

/** Adds the gradient of -cost times the smoothed total variation, and gives that term. */
double
AddVariation(const Grid & lattice, const std::vector<double> & nodes, double cost, std::vector<double> & gradient)
{
  const Extent stride{ 1, lattice.size[0], lattice.size[0] * lattice.size[1] };
  double       sum = 0.0;
  ForEachIndex(lattice.size, [&](const Extent & index, std::size_t n) {
    Vec3 slope;
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      slope[axis] = index[axis] + 1 < lattice.size[axis] ? nodes[n + stride[axis]] - nodes[n] : 0.0;
    }
    const double length = std::hypot(Norm(slope), GentleSlope);
    sum += length - GentleSlope;
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      if (slope[axis] != 0.0)
      {
        gradient[n + stride[axis]] -= cost * slope[axis] / length;
        gradient[n] += cost * slope[axis] / length;
      }
    }
  });
  return -cost * sum;
}

double
Interpolated(const Grid & lattice, const std::vector<double> & nodes, const Vec3 & point)
{
  double sum = 0.0;
  ForEachCorner(lattice.size, IndexOf(lattice, point), [&](std::size_t n, double weight) { sum += weight * nodes[n]; });
  return std::clamp(Unit * sum, -MostContrast, MostContrast);
}
} // namespace

Grid
RegionAbout(const Box & box, const Grid & grid)
{
  Box all;
  all.Include(grid, {}, ToVec3(grid.size) - Vec3{ 1.0, 1.0, 1.0 });
  const Box within = box.Within(all);
  if (within.IsEmpty())
  {
    return grid;
  }
  Box indices;
  ForEachIndex({ 2, 2, 2 }, [&](const Extent & side, std::size_t) {
    const auto pick = [&](unsigned axis) { return side[axis] == 0 ? within.low[axis] : within.high[axis]; };
    indices.Include(IndexOf(grid, { pick(0), pick(1), pick(2) }));
  });
  Grid region = grid;
  Vec3 first;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    const double margin = 0.05 * (indices.high[axis] - indices.low[axis]) + 1.0;
    const double last = std::min(std::ceil(indices.high[axis] + margin), static_cast<double>(grid.size[axis] - 1));
    first[axis] = std::clamp(std::floor(indices.low[axis] - margin), 0.0, std::max(last, 0.0));
    region.size[axis] = static_cast<std::size_t>(std::max(last - first[axis], 0.0)) + 1;
  }
  region.origin = grid.Point(first);
  return region;
}

MapFit::MapFit(const Acquisition & acquisition, const Evidence & evidence, const Grid & grid)
  : m_Water(acquisition)
  , m_Evidence(evidence)
  , m_Grid(grid)
  , m_Region(RegionAbout(acquisition.medium.body.Support(), grid))
{
  m_Water.medium = { acquisition.medium.body };
  const bool flat = grid.dimension == 2;
  Box        box;
  box.Include(grid, { -0.5, -0.5, -0.5 }, ToVec3(grid.size) - Vec3{ 0.5, 0.5, 0.5 });
  m_Cover = Contrast::Indicator(m_Water.medium).Rasterize(box, grid.dimension, 0.0, flat ? CellsInPlane : CellsInSpace);
  if (m_Cover.values.empty())
  {
    Refuse("The body lies outside the grid, so no map can be found in it. Check both.");
  }

  m_Lattice = m_Cover.grid;
  const double step = LongestSide(m_Cover.grid) / ((flat ? NodesInPlane : NodesInSpace) - 1.0);
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    const double length = static_cast<double>(m_Cover.grid.size[axis] - 1) * m_Cover.grid.spacing[axis];
    m_Lattice.size[axis] = static_cast<std::size_t>(Ceil(length / step - 1e-6)) + 1;
    m_Lattice.spacing[axis] = step;
  }
  const double tissue = acquisition.medium.tissueSpeed;
  m_Nodes.assign(Count(m_Lattice.size), tissue != 0.0 ? (acquisition.soundSpeed / tissue - 1.0) / Unit : 0.0);
}

void
MapFit::StartFrom(const MapFit & other)
{
  // Within a wider body, what the other held to be water starts as water.
  const bool wider = LongestSide(m_Lattice) > LongestSide(other.m_Lattice) - 0.5 * m_Lattice.spacing[0];
  ForEachIndex(m_Lattice.size, [&](const Extent & index, std::size_t n) {
    const Vec3 point = m_Lattice.Point(ToVec3(index));
    m_Nodes[n] = (wider ? other.m_Cover.At(point) : 1.0) * Interpolated(other.m_Lattice, other.m_Nodes, point) / Unit;
  });
}

double
MapFit::FinestBand() const
{
  constexpr double WellHeld = 0.75; // of the highest: real traces hold little at their Nyquist limit
  const auto       points = static_cast<double>(m_Grid.dimension == 2 ? PointsInPlane : PointsInSpace);
  return std::min(BandPixel * (points - 1.0) / LongestSide(m_Region), WellHeld * HighestBand(m_Water));
}

Field
MapFit::Raster(const std::vector<double> & nodes) const
{
  Field raster = m_Cover;
  ForEachIndex(raster.grid.size, [&](const Extent & index, std::size_t n) {
    if (raster.values[n] != 0.0F)
    {
      raster.values[n] *= static_cast<float>(Interpolated(m_Lattice, nodes, raster.grid.Point(ToVec3(index))));
    }
  });
  return raster;
}

MapFit::Gain
MapFit::Refine(double band, int evaluations, const Workers & workers)
{
  // The range of a tissue's speed makes the tables reach as far as any map needs.
  const double water = m_Water.soundSpeed;
  const Sought anyMap{ Unknown::TissueSpeed, { water / (1.0 + MostContrast), water / (1.0 - MostContrast) } };
  const Trial  trial(m_Water, m_Evidence, m_Region, band, SIZE_MAX, { anyMap }, Guess(m_Water), workers);
  const double cost =
    VariationCost * (m_Grid.dimension == 2 ? 1.0 / NodesInPlane : VariationInSpace / Square(NodesInSpace));

  DelayTable delays = trial.NoDelays();
  Gain       gain{ trial.WaveScore(delays, nullptr), 0.0, 0.0 };
  double     best = -HUGE_VAL;
  int        done = 0;
  const auto objective = [&](const std::vector<double> & nodes, std::vector<double> & gradient) {
    Field raster = Raster(nodes);
    TraceRays(raster, trial.positions, trial.window, 1.0, delays, workers);
    DelayTable   byDelay;
    const double score = trial.WaveScore(delays, &byDelay);
    TraceRaysBack(byDelay, trial.positions, trial.window, Unit, raster, workers);
    ForEachIndex(raster.grid.size, [&](const Extent & index, std::size_t n) {
      if (const double slope = m_Cover.values[n] * raster.values[n]; slope != 0.0)
      {
        ForEachCorner(m_Lattice.size,
                      IndexOf(m_Lattice, raster.grid.Point(ToVec3(index))),
                      [&](std::size_t node, double weight) { gradient[node] += weight * slope; });
      }
    });
    const double value = score + AddVariation(m_Lattice, nodes, cost, gradient);
    gain.before = done == 0 ? score : gain.before;
    gain.after = value > best ? score : gain.after;
    best = std::max(best, value);
    workers.Report(static_cast<double>(++done) / evaluations);
    return value;
  };
  // A step is largest at a few nodes, and so moves a path by far less than if all took it.
  constexpr double Concentration = 4.0;
  Ascend(objective, m_Nodes, evaluations, Concentration * LargestShift / band / (Unit * LongestSide(m_Lattice)));
  return gain;
}

Field
MapFit::Speeds() const
{
  Field speeds{ m_Grid, std::vector<float>(Count(m_Grid.size)) };
  ForEachIndex(m_Grid.size, [&](const Extent & index, std::size_t n) {
    const Vec3   point = m_Grid.Point(ToVec3(index));
    const double contrast = m_Water.medium.body.At(point) > 0.5 ? Interpolated(m_Lattice, m_Nodes, point) : 0.0;
    speeds.values[n] = static_cast<float>(m_Water.soundSpeed / (1.0 + contrast));
  });
  return speeds;
}
} // namespace itk::pat
