#include "itkRegularizationImageFilter.h"

#include "core/Finite.h"
#include "itk/Plan.h"

namespace itk::pat
{
ImageReport
ComputeRegularized(PlanPointer & plan, const RegularizationProblem & problem, const Batch & batch, const Host & host)
{
  const Workers workers = WorkersOf(host);
  const Grid &  grid = problem.grid;
  const Frame & frame = batch.frames.front();
  RequireFiniteImage(frame.traces, grid.size, workers);

  const RegularizationTerms    terms = RegularizationTermsOf(problem.regularization);
  const std::optional<Surface> surface = SurfaceOf(problem.geometry);
  if (surface)
  {
    RequireDimension(*surface, grid);
  }
  const auto make = [&] {
    const Basis               basis = BasisOf(problem.basis, grid.dimension);
    const std::optional<Ball> enclosure = surface ? surface->Enclosure() : std::nullopt;
    return ImageRegularizer(
      terms, problem.basis != nullptr ? &basis : nullptr, nullptr, grid, enclosure, workers.Silent());
  };
  auto & regularizer = Planned(plan, std::make_tuple(terms, Stamp(problem.basis), surface, grid), make);
  std::copy_n(frame.traces, Count(grid.size), frame.image);
  return regularizer.Apply(frame.image, {}, batch.rule, batch.onStep, workers);
}
} // namespace itk::pat
