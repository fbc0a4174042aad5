#include "itkGramSolverImageFilter.h"

#include "core/Finite.h"
#include "core/Refuse.h"
#include "itk/Plan.h"
#include "method/GramEquation.h"

namespace itk::pat
{
SolveReport
SolveGram(PlanPointer & plan, const GramProblem & problem, const Batch & batch, const Host & host)
{
  const Workers workers = WorkersOf(host);
  const Grid &  lattice = problem.grid;
  const Frame & frame = batch.frames.front();
  LatticeStep(lattice);
  RequireFiniteImage(frame.traces, lattice.size, workers);

  const std::optional<Surface> surface = SurfaceOf(problem.geometry);
  if (surface && problem.points != Lattice::Box)
  {
    RequireDimension(*surface, lattice);
  }
  const auto make = [&] {
    const Basis basis = BasisOf(problem.basis, lattice.dimension);
    return GramEquation(basis,
                        Gram(basis),
                        surface ? &*surface : nullptr,
                        lattice,
                        problem.solver,
                        problem.points,
                        workers.Part(0.0, 0.0));
  };
  auto & equation =
    Planned(plan, std::make_tuple(Stamp(problem.basis), surface, problem.solver, problem.points, lattice), make);
  std::copy_n(frame.traces, Count(lattice.size), frame.image);
  return equation.Solve(frame.image, batch.rule, batch.onStep, workers);
}
} // namespace itk::pat
