#include "itkWaveDataReconstructionImageFilter.h"

#include "core/Finite.h"
#include "core/Refuse.h"
#include "itk/Views.h"
#include "method/Envelope.h"
#include "radial/RadialProjector.h"

namespace itk::pat
{
void
VerifyProblem(const Problem & problem)
{
  RegularizationTermsOf(problem.regularization);
  if (problem.maskOutside)
  {
    RequireSomeEnclosed(problem.scene.geometry->GetInternalSurface(), problem.scene.grid);
  }
}

void
VerifyDamping(double damping)
{
  RequirePositive(damping, "A damping that is not automatic");
}

bool
HasTerms(const Regularization * regularization)
{
  return regularization != nullptr && (regularization->GetTotalVariation() || regularization->GetTikhonov() ||
                                       regularization->GetHessian() || regularization->GetNonnegative());
}

std::size_t
CountFramesAtOnce(const Scene & scene)
{
  return FramesAtOnce(scene.traces, scene.time.count, scene.grid);
}

void
VerifyTraces(const Scene & scene, const float * traces, const Host & host)
{
  RequireFiniteTraces(traces, scene.traces, scene.time.count, WorkersOf(host));
}

void
ComputeEnvelopes(const Scene &                              scene,
                 const Batch &                              batch,
                 std::size_t                                pixels,
                 const Host &                               host,
                 const std::function<void(const Batch &)> & reconstruct)
{
  ReconstructEnvelopes(batch, scene.traces, scene.time.count, pixels, WorkersOf(host), reconstruct);
}
} // namespace itk::pat
