#include "method/InnerProduct.h"

#include "core/Grids.h"

namespace itk::pat
{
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
} // namespace itk::pat
