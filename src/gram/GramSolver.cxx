#include "gram/GramSolver.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "gram/PeriodicFilter.h"

#include <utility>

namespace itk::pat
{
namespace
{
Extent
Grown(Extent size, std::size_t by)
{
  for (std::size_t & length : size)
  {
    length += by;
  }
  return size;
}

template <typename TReal>
std::vector<TReal>
Reciprocal(std::vector<TReal> symbol, double floor)
{
  for (TReal & value : symbol)
  {
    value = TReal(1) / std::max(value, static_cast<TReal>(floor));
  }
  return symbol;
}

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

/** Solves the equation of an endless lattice, on which d is taken to go on as its mirror image. */
class SpectralSolver : public GramSolver
{
public:
  SpectralSolver(const Gram & gram, const Extent & size, const Workers & workers)
    : m_Size(size)
    , m_Box(gram.dimension, Grown(size, 2 * Mirrored))
    , m_Inverse(Reciprocal(m_Box.Symbol(gram.stencil, workers), 0.5 * gram.bounds.low))
  {}

  SolveReport
  Solve(float * values, const StopRule &, const IterationObserver &, const Workers & workers) override
  {
    const Extent & box = m_Box.Size();
    workers.For(box[1] * box[2], [&](std::size_t line, unsigned) {
      const std::size_t y = line % box[1];
      const std::size_t z = line / box[1];
      const float *     source = values + Flatten({ 0, Source(y, 1), Source(z, 2) }, m_Size);
      float *           row = m_Box.Row(y, z);
      std::copy_n(source, m_Size[0], row);
      for (std::size_t x = m_Size[0]; x < box[0]; ++x)
      {
        row[x] = source[Source(x, 0)];
      }
    });
    m_Box.Apply(m_Inverse, workers);
    m_Box.Store(values, m_Size, workers);
    return { StopReason::Direct };
  }

private:
  /** The two mirror images meet in a jump at least this far from the lattice. */
  static constexpr std::size_t Mirrored = 6;

  [[nodiscard]] std::size_t
  Source(std::size_t place, unsigned axis) const
  {
    const std::size_t length = m_Size[axis];
    if (place < length)
    {
      return place;
    }
    const std::size_t after = place - length;
    const std::size_t before = m_Box.Size()[axis] - 1 - place;
    return after <= before ? length - 1 - std::min(after, length - 1) : std::min(before, length - 1);
  }

  Extent                m_Size;
  PeriodicFilter<float> m_Box;
  std::vector<float>    m_Inverse;
};
} // namespace

Solver
GramSolver::Choose(Solver wanted, const Gram & gram, bool masked)
{
  const bool spectral = gram.IsWellConditioned() && !masked;
  if (wanted == Solver::Spectral && !spectral)
  {
    Refuse(
      "The spectral solver needs a well-conditioned basis on a whole box of lattice points. Use preconditioned CG.");
  }
  if (wanted == Solver::Automatic)
  {
    return spectral ? Solver::Spectral : Solver::PreconditionedCG;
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
    return std::make_unique<SpectralSolver>(gram, size, workers);
  }
  return std::make_unique<IterativeSolver>(solver != Solver::PlainCG, gram, size, std::move(mask), workers);
}
} // namespace itk::pat
