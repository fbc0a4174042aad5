#include "method/Finishing.h"

#include "surface/Enclosure.h"

namespace itk::pat
{
Finishing::Finishing(const Acquisition &    acquisition,
                     const Grid &           grid,
                     const Basis *          basis,
                     const RadialBlur &     blur,
                     const MethodSettings & settings,
                     const Workers &        workers)
  : m_Enclosure(settings.maskOutside ? acquisition.surface.Enclosure() : std::nullopt)
{
  if (!settings.regularization.IsEmpty())
  {
    m_Regularizer.emplace(settings.regularization, basis, blur, grid, m_Enclosure, workers);
  }
  if (settings.regularization.HasAutomatic())
  {
    m_Noise = [=](const float * traces) {
      return NoiseInImage(acquisition, grid, NoisePower(acquisition, grid, traces));
    };
  }
}

void
Finishing::Apply(const Batch &       batch,
                 std::size_t         frame,
                 const Grid &        part,
                 const ImageReport & soFar,
                 const Workers &     workers)
{
  float * image = batch.frames[frame].image;
  MaskOutside(m_Enclosure, part, image);
  const ImageNoise noise = m_Noise ? m_Noise(batch.frames[frame].traces) : ImageNoise();
  ImageReport report = m_Regularizer ? m_Regularizer->Apply(image, noise, batch.rule, batch.onStep, workers) : soFar;
  report.damping = soFar.damping;
  report.projector = soFar.projector;
  batch.onImage(frame, report);
  workers.Report(1.0);
}
} // namespace itk::pat
