// The fully discrete model: fits simulated waves to the data, for any detectors and transducers.
#pragma once

#include "method/Finishing.h"
#include "method/ForwardModel.h"

namespace itk::pat
{
/** Fits the true forward model to the data. Planned once; an instance serves one caller at a time. */
class Iterative
{
public:
  /** With the mask, sources are confined to the inside of detectors that surround them. */
  Iterative(const Acquisition &    acquisition,
            const Basis &          basis,
            const Grid &           grid,
            const MethodSettings & settings,
            const Workers &        workers);

  /** Without a regularization: conjugate gradients on the normal equations of sum (W c - g)^2, from zero, as in the
   * paper. With one: FISTA on the time-weighted misfit, from the Galerkin solution, with pixel values as the unknowns.
   */
  void
  Apply(const Batch & batch, const Workers & workers);

private:
  ImageReport
  Solve(const Frame & frame, const StopRule & rule, const IterationObserver & observer, const Workers & workers);

  SolveReport
  SolveLeastSquares(const float *             traces,
                    Pixels &                  coefficients,
                    const StopRule &          rule,
                    const IterationObserver & observer,
                    const Workers &           workers);

  SolveReport
  SolveRegularized(const float *             traces,
                   Pixels &                  u,
                   Penalty &                 used,
                   const StopRule &          rule,
                   const IterationObserver & observer,
                   const Workers &           workers);

  /** Replaces the residual by itself times the weights, and returns its weighted square. */
  double
  Weigh(Pixels & residual) const;

  Pixels
  FirstGuess(const float * traces, const Workers & workers);

  Basis               m_Basis;
  RegularizationTerms m_Regularization;
  Grid                m_Grid;
  Grid                m_Lattice;
  std::optional<Ball> m_Enclosure;
  Mask                m_Mask;
  ForwardModel        m_Model;
  Pixels              m_Residual;
  Pixels              m_TimeWeights; /**< Scaled so that the weighted W*W has a mean diagonal of 1. */

  /** For the first guess: the right-hand side of the Galerkin equation, and the filter that orthonormalises it. */
  std::optional<WaveOperator>  m_InnerProducts;
  std::optional<LatticeFilter> m_Orthonormalize;
};
} // namespace itk::pat
