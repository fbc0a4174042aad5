#include "method/Finishing.h"

#include "surface/Enclosure.h"

namespace itk::pat
{
Finishing::Finishing(const Surface &        surface,
                     const Grid &           grid,
                     const Basis *          basis,
                     const MethodSettings & settings,
                     const Workers &        workers)
  : m_Enclosure(settings.maskOutside ? surface.Enclosure() : std::nullopt)
{
  if (!settings.regularization.IsEmpty())
  {
    m_Regularizer.emplace(settings.regularization, basis, grid, PointsWithin(grid, m_Enclosure), workers);
  }
}

void
Finishing::Apply(const Batch &       batch,
                 std::size_t         frame,
                 const Grid &        part,
                 const SolveReport & solve,
                 const Workers &     workers)
{
  float * image = batch.frames[frame].image;
  MaskOutside(m_Enclosure, part, image);
  const ImageReport report =
    m_Regularizer ? m_Regularizer->Apply(image, batch.rule, batch.onStep, workers) : ImageReport{ solve };
  batch.onImage(frame, report);
  workers.Report(1.0);
}
} // namespace itk::pat
