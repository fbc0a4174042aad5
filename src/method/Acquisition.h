#pragma once

#include "gram/GramSolver.h"
#include "radial/WaveOperator.h"
#include "surface/Surface.h"

namespace itk::pat
{
/** How a scan was made. */
struct Acquisition
{
  Surface     surface;
  WaveModel   wave = WaveModel::Cylindrical;
  SampleTimes time;             /**< In microseconds. */
  double      soundSpeed = 0.0; /**< In m/s. */

  /** The time axis as path length in mm. */
  [[nodiscard]] SampleTimes
  Path() const
  {
    return { 1e-3 * soundSpeed * time.start, 1e-3 * soundSpeed * time.step, time.count };
  }
};

/** Settles WaveModel::Automatic, and refuses a model that does not go with the dimension. */
WaveModel
ResolveWave(WaveModel wanted, unsigned dimension);

/** Refuses a grid none of whose points is heard by any detector during the recording. */
void
RequireAudible(const Acquisition & acquisition, const Grid & grid);

/** The recording whose backprojection gives <W phi_k, g>_t, times `scale`. */
Recording
InnerProductRecording(const Acquisition & acquisition, bool completeTail, double scale = 1.0);

/** Evaluates the inversion formula. With `antialias`, waves shorter than the grid can show are left out. */
WaveOperator
PlanBackProjection(const Acquisition & acquisition,
                   const Grid &        grid,
                   bool                completeTail,
                   bool                antialias,
                   unsigned            refinement);

/** The points of a grid within a ball. */
Mask
PointsWithin(const Grid & grid, const Ball & ball);

/** The lattice points that take part. */
Mask
ChooseLatticePoints(Lattice choice, const Surface & surface, const Basis & basis, const Grid & lattice);

/** Clears the image outside the detectors, if they surround it. */
void
MaskOutside(const Surface & surface, const Grid & grid, float * image);

/** The isotropic lattice that covers a grid with a margin of points, and shares its points if it is isotropic too. */
Grid
LatticeAround(const Grid & grid, std::size_t margin);
} // namespace itk::pat
