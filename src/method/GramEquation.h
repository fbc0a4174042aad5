// The Galerkin equation kappa G c = d on one lattice.
#pragma once

#include "gram/GramSolver.h"
#include "surface/Surface.h"

namespace itk::pat
{
/** Planned once; an instance serves one caller at a time. */
class GramEquation
{
public:
  /** kappa is the isometry constant of `surface`, or 1 without one. A choice of points other than the box needs one. */
  GramEquation(const Basis &   basis,
               const Gram &    gram,
               const Surface * surface,
               const Grid &    lattice,
               Solver          solver,
               Lattice         points,
               const Workers & workers);

  /** Replaces d by c. */
  SolveReport
  Solve(float * values, const StopRule & rule, const IterationObserver & observer, const Workers & workers);

private:
  std::size_t                 m_Count;
  float                       m_Scale; /**< 1 / kappa */
  std::unique_ptr<GramSolver> m_Solver;
};
} // namespace itk::pat
