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
  recording.contrast = acquisition.MediumContrast();
  recording.fNumber = acquisition.fNumber;
  recording.projector = acquisition.projector;
  for (double & gain : recording.gains)
  {
    gain *= isometric ? scale : scale * surface.ball.radius; // R |n . (x - z)| / t is t at the centre of a sphere
  }
  return recording;
}

WaveOperator
PlanInversionFormula(const Acquisition & acquisition,
                     const Grid &        grid,
                     bool                completeTail,
                     double              cutoff,
                     unsigned            refinement)
{
  const double scale = 1.0 / acquisition.surface.IsometryConstant();
  return { InnerProductRecording(acquisition, completeTail, scale), grid, 1.0, cutoff, refinement };
}
} // namespace itk::pat
