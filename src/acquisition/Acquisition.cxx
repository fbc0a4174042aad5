#include "acquisition/Acquisition.h"

#include "core/Refuse.h"

#include <algorithm>

namespace itk::pat
{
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

} // namespace itk::pat
