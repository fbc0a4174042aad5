// The checks that several filters make.
#include "itkPhotoacousticEngine.h"

#include "core/Refuse.h"
#include "itk/Views.h"

namespace itk::pat
{
void
ReportProgress(const Host & host, double fraction)
{
  WorkersOf(host).Report(fraction);
}

void
VerifyScene(const Scene & scene)
{
  const Acquisition acquisition = AcquisitionOf(scene);
  RequireDimension(acquisition.surface, scene.grid);
  RequireOneTraceEach(scene.geometry, scene.traces);
  RequireRectangular(scene.grid);
  RequireAudible(acquisition, scene.grid);
}

void
VerifyGrid(const Grid & grid, double bytesPerPoint)
{
  RequireGridFits(grid, bytesPerPoint);
}

void
VerifyRefinement(unsigned refinement)
{
  if (refinement > MostRefinement)
  {
    Refuse("The table refinement must be at most ", MostRefinement, ", but is ", refinement, ".");
  }
}

void
VerifyTolerance(double tolerance)
{
  if (!(tolerance >= 0.0 && tolerance < 1.0))
  {
    Refuse("The tolerance must be at least 0 and below 1, but is ", tolerance, ".");
  }
}
} // namespace itk::pat
