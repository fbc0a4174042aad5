#pragma once

#include "gram/ConjugateGradient.h"
#include "gram/Gram.h"

#include <memory>

namespace itk::pat
{
/** Solves G c = d for a Gram stencil G on one lattice. Planned once; an instance serves one caller at a time. */
class GramSolver
{
public:
  /** Resolves Solver::Automatic, and refuses a choice that does not suit the basis or the mask. */
  static Solver
  Choose(Solver wanted, const Gram & gram, bool masked);

  /** The memory that a solver other than Cholesky's works in. */
  static double
  BytesPerPoint(Solver solver);

  static std::unique_ptr<GramSolver>
  Make(Solver solver, const Gram & gram, const Extent & size, Mask mask, const Workers & workers);

  virtual ~GramSolver() = default;

  /** Replaces d by c. */
  virtual SolveReport
  Solve(float * values, const StopRule & rule, const IterationObserver & observer, const Workers & workers) = 0;
};

std::unique_ptr<GramSolver>
MakeSpectralSolver(const Gram & gram, const Extent & size, const Workers & workers);

/** False for a direct solve that is refused as too large. */
bool
CholeskyEndsInTime(const Gram & gram, double unknowns);

/** In a file of its own, because Eigen is slow to compile. */
std::unique_ptr<GramSolver>
MakeCholeskySolver(const Gram & gram, const Extent & size, const Mask & mask, const Workers & workers);
} // namespace itk::pat
