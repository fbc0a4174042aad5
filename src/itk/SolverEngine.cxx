#include "basis/Synthesis.h"
#include "core/Finite.h"
#include "core/Memory.h"
#include "core/Refuse.h"
#include "itk/Plan.h"
#include "method/InnerProduct.h"
#include "method/Iterative.h"
#include "method/Lattice.h"

namespace itk::pat
{
namespace
{
/** Runs solve(rule, observer) with the filter's own limit filled in, keeping its report, events and progress current.
 */
template <typename TSolve>
void
Iterate(const Iteration & iteration, unsigned ownLimit, ProcessObject * filter, const TSolve & solve)
{
  if (!(iteration.rule.tolerance >= 0.0 && iteration.rule.tolerance < 1.0))
  {
    Refuse("The tolerance must be at least 0 and below 1, but is ", iteration.rule.tolerance, ".");
  }
  const StopRule rule{ iteration.rule.tolerance, iteration.rule.iterations > 0 ? iteration.rule.iterations : ownLimit };
  const Workers  workers = WorkersOf(filter);
  iteration.report = {};
  iteration.report = solve(rule, [&](const SolveReport & current) {
    iteration.report = { StopReason::NotRun, current.iterations, current.residual };
    filter->InvokeEvent(IterationEvent());
    workers.Report(Progress(rule, current));
  });
  workers.Report(1.0);
}

const Surface &
SurfaceFor(const DetectorGeometry * geometry, const Grid & grid)
{
  if (geometry == nullptr || geometry->GetDimension() != grid.dimension)
  {
    Refuse("This needs a detector geometry of the image's dimension, ", grid.dimension, ".");
  }
  return geometry->GetInternalSurface();
}
} // namespace

GramProblem
PlanLattice(GramProblem problem)
{
  const unsigned dimension = problem.grid.dimension;
  const auto     gram = GramOf(problem.basis, dimension);
  problem.solver = GramSolver::Choose(problem.solver, *gram, problem.points != Lattice::Box);
  // The lattice's edge disturbs the solution, by half as much with each step inwards for the default basis.
  // A mirrored edge disturbs less than an empty one, and in 3D each step costs more, above all for the paper's solvers.
  const bool        mirrored = problem.solver == Solver::Spectral;
  const std::size_t margin =
    dimension == 2 ? (mirrored ? 8 : 16) : (problem.solver == Solver::PreconditionedCG ? 8 : 4);
  problem.grid =
    LatticeAround(problem.grid, gram->stencil.size() == 1 ? 1 : std::max<std::size_t>(margin, Reach(gram->stencil)));
  VerifyGrid(problem.grid, mirrored ? 22.0 : 68.0);
  if (problem.solver == Solver::Cholesky)
  {
    RequireCholeskyFits(
      *gram,
      problem.grid.size,
      ChooseLatticePoints(
        problem.points, SurfaceFor(problem.geometry, problem.grid), BasisOf(problem.basis, dimension), problem.grid));
  }
  return problem;
}

void
SolveGram(PlanPointer &       plan,
          const GramProblem & problem,
          const float *       input,
          float *             output,
          const Iteration &   iteration,
          ProcessObject *     filter)
{
  const Workers workers = WorkersOf(filter);
  const Grid &  lattice = problem.grid;
  LatticeStep(lattice);
  RequireFiniteImage(input, lattice.size, workers);
  const auto & solver = Planned(
    plan, std::make_tuple(Stamp(problem.basis), Stamp(problem.geometry), problem.solver, problem.points, lattice), [&] {
      const auto gram = GramOf(problem.basis, lattice.dimension);
      const bool masked = problem.points != Lattice::Box;
      Mask       mask =
        masked
                ? ChooseLatticePoints(
              problem.points, SurfaceFor(problem.geometry, lattice), BasisOf(problem.basis, lattice.dimension), lattice)
                : Mask();
      return GramSolver::Make(
        GramSolver::Choose(problem.solver, *gram, masked), *gram, lattice.size, std::move(mask), workers);
    });
  const auto scale =
    static_cast<float>(problem.geometry != nullptr ? 1.0 / problem.geometry->GetIsometryConstant() : 1.0);
  std::transform(input, input + Count(lattice.size), output, [scale](float value) { return scale * value; });
  Iterate(iteration, 3000, filter, [&](const StopRule & rule, const IterationObserver & observer) {
    return solver->Solve(output, rule, observer, workers);
  });
}

std::array<Vec3, 2>
CoefficientsReaching(const ShiftInvariantBasis * basis, const Grid & lattice, const Grid & grid)
{
  RequireRectangular(lattice);
  LatticeStep(lattice);
  return IndicesReaching(BasisOf(basis, lattice.dimension), lattice, grid);
}

void
ComputeSynthesis(const ShiftInvariantBasis * basis,
                 const Grid &                lattice,
                 const float *               coefficients,
                 const Grid &                grid,
                 float *                     image,
                 ProcessObject *             filter)
{
  Synthesize(BasisOf(basis, lattice.dimension), lattice, coefficients, grid, image, WorkersOf(filter));
}

Penalty
ComputeIterative(PlanPointer &     plan,
                 const Scene &     scene,
                 const float *     traces,
                 float *           image,
                 const Iteration & iteration,
                 ProcessObject *   filter)
{
  const Workers workers = WorkersOf(filter).Silent();
  RequireFiniteTraces(traces, scene.traces, scene.time.count, workers);
  const RegularizationTerms regularization = RegularizationTermsOf(scene.regularization);
  auto &                    reconstruction = Planned(plan, KeyOf(scene), [&] {
    if (!regularization.IsEmpty())
    {
      GramOf(scene.basis, scene.grid.dimension); // only a Riesz basis can be orthonormalised
    }
    return IterativeReconstruction(AcquisitionOf(scene),

                                   BasisOf(scene.basis, scene.grid.dimension),
                                   regularization,
                                   scene.grid,
                                   scene.maskOutside,
                                   scene.refinement,
                                   workers);
  });
  Penalty                   used;
  // Without a penalty, stopping early is all that keeps the noise out.
  Iterate(iteration,
          regularization.HasPenalty() ? 200 : 40,
          filter,
          [&](const StopRule & rule, const IterationObserver & observer) {
            return reconstruction.Solve(traces, image, used, rule, observer, workers);
          });
  return used;
}

Penalty
ComputeRegularized(const Scene &     scene,
                   const float *     input,
                   float *           image,
                   const Iteration & iteration,
                   ProcessObject *   filter)
{
  const Workers workers = WorkersOf(filter).Silent();
  const Grid &  grid = scene.grid;
  VerifyGrid(grid, 72.0);
  RequireFiniteImage(input, grid.size, workers);
  const Basis               generator = BasisOf(scene.basis, grid.dimension);
  const std::optional<Ball> enclosure =
    scene.geometry != nullptr ? SurfaceFor(scene.geometry, grid).Enclosure() : std::nullopt;
  Pixels  values(input, input + Count(grid.size));
  Penalty used;
  Iterate(iteration, 200, filter, [&](const StopRule & rule, const IterationObserver & observer) {
    return RegularizeImage(RegularizationTermsOf(scene.regularization),
                           scene.basis != nullptr ? &generator : nullptr,
                           grid,
                           enclosure ? PointsWithin(grid, *enclosure) : Mask(),
                           values,
                           used,
                           rule,
                           observer,
                           workers);
  });
  std::copy(values.begin(), values.end(), image);
  return used;
}
} // namespace itk::pat
