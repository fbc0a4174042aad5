#include "itkPhotoacousticBackProjectionImageFilter.h"

#include "itk/Plan.h"
#include "method/BackProjection.h"

namespace itk::pat
{
void
ComputeBackProjection(PlanPointer &                 plan,
                      const Problem &               problem,
                      const BackProjectionChoices & choices,
                      const Grid &                  part,
                      const Batch &                 batch,
                      const Host &                  host)
{
  const Workers workers = WorkersOf(host);
  const auto    make = [&] {
    const BackProjection::Settings settings{ SettingsOf(problem), choices.completeTail, choices.antialias };
    return BackProjection(AcquisitionOf(problem.scene), problem.scene.grid, settings, workers);
  };
  Planned(plan, KeyOf(problem, choices.completeTail, choices.antialias), make).Apply(batch, part, workers);
}
} // namespace itk::pat
