#include "gram/GramSolver.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "gram/PeriodicFilter.h"

#include <utility>

namespace itk::pat
{
namespace
{
/** Embeds the Toeplitz matrix in a circulant one. That gives the product, and its inverse is the preconditioner. */
class IterativeSolver : public GramSolver
{
public:
  IterativeSolver(bool preconditioned, const Gram & gram, const Extent & size, Mask mask, const Workers & workers)
    : m_Size(size)
    , m_Mask(std::move(mask))
    , m_Box(gram.dimension, Grown(size, Reach(gram.stencil)))
    , m_Symbol(m_Box.Symbol(gram.stencil, workers))
  {
    if (preconditioned)
    {
      m_Inverse = Reciprocal(m_Symbol, gram.bounds.low);
    }
  }

  SolveReport
  Solve(float * values, const StopRule & rule, const IterationObserver & observer, const Workers & workers) override
  {
    const auto filterBy = [&](const Vector & multiplier) -> LinearMap {
      return [&](const Vector & input, Vector & output) {
        m_Box.Load(input.data(), m_Size, workers);
        m_Box.Apply(multiplier, workers);
        m_Box.Store(output.data(), m_Size, workers);
        Restrict(output);
      };
    };
    Vector rightHandSide(values, values + Count(m_Size));
    Restrict(rightHandSide);
    Vector            solution;
    const SolveReport report = SolveCG(filterBy(m_Symbol),
                                       m_Inverse.empty() ? nullptr : filterBy(m_Inverse),
                                       std::move(rightHandSide),
                                       solution,
                                       rule,
                                       observer);
    std::copy(solution.begin(), solution.end(), values);
    return report;
  }

private:
  void
  Restrict(Vector & values) const
  {
    for (std::size_t i = 0; i < m_Mask.size(); ++i)
    {
      values[i] = m_Mask[i] != 0 ? values[i] : 0.0;
    }
  }

  Extent                 m_Size;
  Mask                   m_Mask;
  PeriodicFilter<double> m_Box;
  Vector                 m_Symbol;
  Vector                 m_Inverse;
};

} // namespace

Solver
GramSolver::Choose(Solver wanted, const Gram & gram, bool masked)
{
  if (wanted == Solver::Spectral && (masked || !gram.inverseFades))
  {
    Refuse(
      "The spectral solver needs a well-conditioned basis on a whole box of lattice points. Use preconditioned CG.");
  }
  if (wanted == Solver::Automatic)
  {
    return gram.IsWellConditioned() && !masked ? Solver::Spectral : Solver::PreconditionedCG;
  }
  return wanted;
}

double
GramSolver::BytesPerPoint(Solver solver)
{
  constexpr double Spectral = 2.5 * sizeof(float); // the box and its half-size symbol, both padded
  constexpr double Iterative = 7 * sizeof(double); // four vectors, the box and two half-size symbols, all padded
  return solver == Solver::Spectral ? Spectral : Iterative;
}

std::unique_ptr<GramSolver>
GramSolver::Make(Solver solver, const Gram & gram, const Extent & size, Mask mask, const Workers & workers)
{
  if (solver == Solver::Cholesky)
  {
    return MakeCholeskySolver(gram, size, mask, workers);
  }
  RequireMemory(
    BytesPerPoint(solver) * static_cast<double>(Count(size)), "Solving the Galerkin equation", "Use a smaller grid.");
  if (solver == Solver::Spectral)
  {
    return MakeSpectralSolver(gram, size, workers);
  }
  return std::make_unique<IterativeSolver>(solver != Solver::PlainCG, gram, size, std::move(mask), workers);
}
} // namespace itk::pat
