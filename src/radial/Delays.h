// What a medium adds to the distance from each detector to each pixel: the contrast's integral along the straight ray.
// It is smooth, so it is kept on every few pixels only, and the hot loops interpolate.
#pragma once

#include "core/Workers.h"
#include "medium/Contrast.h"
#include "trace/BandMatrix.h"

namespace itk::pat
{
/** The hot loops take a cell's sides along x and y as powers of two between these. Along z, any length will do. */
constexpr std::size_t LeastCell = 4;
constexpr std::size_t MostCell = 16;

/** One number for each detector at each node. Node (0, 0, 0) is the first pixel, and the nodes surround the grid. */
struct DelayTable
{
  DelayTable() = default;

  /** All zero. `cellSize` is in pixels. */
  DelayTable(const Extent & gridSize, const Extent & cellSize, std::size_t detectors);

  /** The values lie as [panel][node][detector of the panel], so that the splat loads a vector of detectors. */
  [[nodiscard]] std::size_t
  Place(std::size_t detector, std::size_t node) const
  {
    return (detector / PanelWidth * Count(nodes) + node) * PanelWidth + detector % PanelWidth;
  }

  Extent             cell{ 1, 1, 1 };
  Extent             nodes{};
  std::vector<float> values;
};

/** Cells of about `pixels` times the grid's finest spacing. */
Extent
CellOf(const Grid & grid, std::size_t pixels);

/** The box that holds every ray from some detectors to the nodes about a grid. */
Box
RayBox(const std::vector<Vec3> & positions, const Grid & grid);

/** Sets the table to `scale` times the integrals of a raster, whose cubic cells are constant, from each detector to
 * each node. */
void
TraceRays(const Field &             raster,
          const std::vector<Vec3> & positions,
          const Grid &              grid,
          double                    scale,
          DelayTable &              table,
          const Workers &           workers);

/** The transpose: it sets the raster's values. */
void
TraceRaysBack(const DelayTable &        table,
              const std::vector<Vec3> & positions,
              const Grid &              grid,
              double                    scale,
              Field &                   raster,
              const Workers &           workers);

/** A medium, sampled as finely as is cheap beside a backprojection to a grid. */
struct DelayPlan
{
  DelayPlan() = default;
  DelayPlan(const Contrast & contrast, const std::vector<Vec3> & positions, const Grid & grid);

  /** True if every delay is zero. */
  [[nodiscard]] bool
  IsEmpty() const
  {
    return raster.values.empty();
  }

  Field    raster;
  Extent   cell{ 1, 1, 1 };
  Interval bounds{ 0.0, 0.0 }; /**< No delay lies outside them, in mm. */
};
} // namespace itk::pat
