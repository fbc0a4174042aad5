// The area that each detector on a surface stands for: its Voronoi cell, cut out of its tangent plane.
#include "core/Math.h"
#include "surface/Cell.h"
#include "surface/Neighbours.h"
#include "surface/Normals.h"
#include "surface/Weights.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** About two gaps between evenly spread detectors. */
double
TypicalRadius(const PrincipalAxes & frame, std::size_t count)
{
  return 8.0 * frame.spread[0] / std::sqrt(static_cast<double>(count));
}

/** The places that have a cell. Where poses coincide, several detectors share one. */
struct Sites
{
  std::vector<Vec3>        places;
  std::vector<std::size_t> firstDetectors;
  std::vector<double>      sharers;
  std::vector<std::size_t> ofDetector;
};

/** A rough plane or sphere is weighed as its shadow on the smooth one, for its roughness adds no directions. */
std::vector<Vec3>
ShadowOf(const Surface & surface, const PrincipalAxes & frame)
{
  std::vector<Vec3> places = surface.positions;
  for (Vec3 & place : places)
  {
    const Vec3 offset = place - surface.ball.center;
    if (surface.shape == SurfaceShape::Flat)
    {
      place = place - Dot(offset, frame.axes[2]) * frame.axes[2];
    }
    else if (surface.shape == SurfaceShape::Round && Norm(offset) > 0.0)
    {
      place = surface.ball.center + surface.ball.radius / Norm(offset) * offset;
    }
  }
  return places;
}

Sites
SitesOf(const Surface & surface, const PrincipalAxes & frame)
{
  // A stage returns to a pose within a few hundredths of a gap. The two widest spreads give the gap of a strip too.
  constexpr double        SamePlace = 0.08;
  const std::vector<Vec3> shadow = ShadowOf(surface, frame);
  const std::size_t       none = shadow.size();
  const double            gap = std::sqrt(12.0 * frame.spread[0] * frame.spread[1] / static_cast<double>(none));
  const NeighbourSearch   search(shadow);
  Sites                   sites{ {}, {}, {}, std::vector(none, none) };
  for (std::size_t i = 0; i < shadow.size(); ++i)
  {
    if (sites.ofDetector[i] != none)
    {
      continue;
    }
    double sharers = 0.0;
    for (const std::size_t other : search.Nearest(shadow[i], shadow.size(), SamePlace * gap))
    {
      if (sites.ofDetector[other] == none)
      {
        sites.ofDetector[other] = sites.places.size();
        sharers += 1.0;
      }
    }
    sites.places.push_back(shadow[i]);
    sites.firstDetectors.push_back(i);
    sites.sharers.push_back(sharers);
  }
  return sites;
}

struct Measured
{
  double area = 0.0;
  double symmetricArea = 0.0; /**< With every neighbour mirrored through the detector, which closes a cell at a rim. */
  double reach = 0.0;         /**< Infinite if no neighbours close the cell. */
  Vec3   normal;
};

Measured
MeasureCell(const Surface &         surface,
            const Sites &           sites,
            std::size_t             site,
            const NeighbourSearch & search,
            const PrincipalAxes &   frame)
{
  constexpr std::size_t MostNeighbours = 600;
  const std::size_t     count = sites.places.size();
  const double          extent = 4.0 * Norm(frame.spread);
  const Vec3            radial = sites.places[site] - surface.ball.center;
  const Vec3 *          outward = surface.shape == SurfaceShape::Round ? &radial : nullptr;
  Vec3                  normal = surface.normals[sites.firstDetectors[site]];
  for (double radius = TypicalRadius(frame, count);; radius *= 1.5)
  {
    const std::vector<Vec3> offsets = search.Offsets(sites.places[site], count, radius);
    const bool              last = offsets.size() >= std::min(MostNeighbours, count);
    if (surface.shape == SurfaceShape::General)
    {
      const std::optional<PrincipalAxes> local = FitPatch(offsets);
      if (!local && !last)
      {
        continue;
      }
      normal = local ? (Dot(local->axes[2], normal) < 0.0 ? -1.0 : 1.0) * local->axes[2] : normal;
    }
    Cell       cell(normal, extent);
    const auto others = offsets.begin() + 1; // the nearest is the site itself
    std::for_each(others, offsets.end(), [&](const Vec3 & offset) { cell.Clip(offset); });
    const double reach = cell.Reach();
    if (last || 2.0 * reach <= radius)
    {
      const double area = cell.Area(outward);
      std::for_each(others, offsets.end(), [&](const Vec3 & offset) { cell.Clip(-1.0 * offset); });
      return { area, cell.Area(outward), reach < extent ? reach : HUGE_VAL, normal };
    }
  }
}

/** A cell that reaches much farther than most borders on an opening. But where poses nearly coincide, the detectors
 * stand in clusters, and the many cells that reach across the gaps between those set the scale. */
double
FarthestClosedReach(std::vector<double> reaches, double size)
{
  constexpr double MuchFarther = 2.5; // empirical
  constexpr double WidestGap = 0.4;   // of the array's size
  constexpr double Many = 0.12;       // more than the rim of a raster holds within that reach
  std::sort(reaches.begin(), reaches.end());
  const double usual = MuchFarther * reaches[reaches.size() / 2];
  const auto   first = std::lower_bound(reaches.begin(), reaches.end(), usual);
  const Offset across = std::lower_bound(first, reaches.end(), WidestGap * size) - first;
  const bool   clustered = static_cast<double>(across) > Many * static_cast<double>(reaches.size());
  return clustered ? MuchFarther * first[across / 2] : usual;
}

/** The one area of all cells, if the detectors are a rectangular raster that is listed row by row, to and fro or not.
 * Cutting out each cell of such a raster would take a quarter of its whole reconstruction. */
std::optional<double>
AreaInRaster(const std::vector<Vec3> & positions)
{
  constexpr double  Slack = 1e-4; // of the shorter step: the digits that a table keeps
  const std::size_t count = positions.size();
  const Vec3        first = positions[1] - positions[0];
  std::size_t       columns = 2;
  while (columns < count && Dot(positions[columns] - positions[columns - 1], first) > 0.5 * Dot(first, first))
  {
    ++columns;
  }
  const std::size_t rows = count / columns;
  if (rows < 2 || rows * columns != count)
  {
    return {};
  }
  const bool toAndFro = Dot(positions[columns + 1] - positions[columns], first) < 0.0;
  const auto at = [&](std::size_t row, std::size_t column) {
    return positions[row * columns + (toAndFro && row % 2 == 1 ? columns - 1 - column : column)];
  };
  const Vec3   along = (1.0 / static_cast<double>(columns - 1)) * (at(0, columns - 1) - at(0, 0));
  const Vec3   across = (1.0 / static_cast<double>(rows - 1)) * (at(rows - 1, 0) - at(0, 0));
  const double area = Norm(along) * Norm(across);
  const double slack = Slack * std::min(Norm(along), Norm(across));
  bool         regular = std::abs(Dot(along, across)) < Slack * area;
  for (std::size_t n = 0; regular && n < count; ++n)
  {
    const std::size_t row = n / columns;
    const std::size_t column = n % columns;
    const Vec3        expected = at(0, 0) + static_cast<double>(row) * across + static_cast<double>(column) * along;
    regular = Norm(at(row, column) - expected) < slack;
  }
  return regular ? std::optional(area) : std::nullopt;
}
} // namespace

void
WeighCells(Surface & surface, const PrincipalAxes & frame)
{
  const bool mayBeRaster = surface.shape == SurfaceShape::Flat && surface.positions.size() >= 4;
  if (const std::optional<double> area = mayBeRaster ? AreaInRaster(surface.positions) : std::nullopt)
  {
    std::fill(surface.weights.begin(), surface.weights.end(), *area);
    return;
  }
  const Sites           sites = SitesOf(surface, frame);
  const NeighbourSearch search(sites.places);
  std::vector<Measured> cells(sites.places.size());
  std::vector<double>   reaches(cells.size());
  for (std::size_t site = 0; site < cells.size(); ++site)
  {
    cells[site] = MeasureCell(surface, sites, site, search, frame);
    reaches[site] = cells[site].reach;
  }
  const double farthest = FarthestClosedReach(reaches, Norm(frame.spread));
  for (std::size_t i = 0; i < surface.positions.size(); ++i)
  {
    const std::size_t site = sites.ofDetector[i];
    const Measured &  cell = cells[site];
    surface.weights[i] = (cell.reach < farthest ? cell.area : cell.symmetricArea) / sites.sharers[site];
    if (surface.shape == SurfaceShape::General)
    {
      surface.normals[i] = cell.normal;
    }
  }
}
} // namespace itk::pat
