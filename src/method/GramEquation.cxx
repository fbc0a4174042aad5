#include "method/GramEquation.h"

#include "method/Lattice.h"

namespace itk::pat
{
namespace
{
/** Plain conjugate gradients take about 900 steps in the paper's basis, the worst conditioned that is in use. */
constexpr unsigned DefaultSteps = 3000;
} // namespace

GramEquation::GramEquation(const Basis &   basis,
                           const Gram &    gram,
                           const Surface * surface,
                           const Grid &    lattice,
                           Solver          solver,
                           Lattice         points,
                           const Workers & workers)
  : m_Count(Count(lattice.size))
  , m_Scale(static_cast<float>(surface != nullptr ? 1.0 / surface->IsometryConstant() : 1.0))
{
  const bool masked = points != Lattice::Box;
  Mask       mask = masked ? ChooseLatticePoints(points, *surface, basis, lattice) : Mask();
  m_Solver = GramSolver::Make(GramSolver::Choose(solver, gram, masked), gram, lattice.size, std::move(mask), workers);
}

SolveReport
GramEquation::Solve(float * values, const StopRule & rule, const IterationObserver & observer, const Workers & workers)
{
  std::transform(values, values + m_Count, values, [scale = m_Scale](float value) { return scale * value; });
  const StopRule    limited = rule.WithDefaultLimit(DefaultSteps);
  const SolveReport report = m_Solver->Solve(values, limited, WithProgress(observer, limited, workers), workers);
  workers.Report(1.0);
  return report;
}
} // namespace itk::pat
