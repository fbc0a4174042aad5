#pragma once

#include "core/Grids.h"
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

} // namespace itk::pat
