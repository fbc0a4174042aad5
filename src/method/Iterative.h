#pragma once

#include "method/ForwardModel.h"
#include "regularize/Terms.h"

namespace itk::pat
{
/** Fits the true forward model to the data. Planned once; an instance serves one caller at a time. */
class IterativeReconstruction
{
public:
  /** With `maskOutside`, sources are confined to the inside of detectors that surround them. */
  IterativeReconstruction(const Acquisition &         acquisition,
                          const Basis &               basis,
                          const RegularizationTerms & regularization,
                          const Grid &                grid,
                          bool                        maskOutside,
                          unsigned                    refinement,
                          const Workers &             workers);

  /** Without a regularization: conjugate gradients on the normal equations of sum (W c - g)^2, from zero, as in the
   * paper. With one: FISTA on the time-weighted misfit, from the Galerkin solution, with pixel values as the unknowns.
   */
  SolveReport
  Solve(const float *             traces,
        float *                   image,
        Penalty &                 used,
        const StopRule &          rule,
        const IterationObserver & observer,
        const Workers &           workers);

private:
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

  Acquisition         m_Acquisition;
  Basis               m_Basis;
  RegularizationTerms m_Regularization;
  Grid                m_Grid;
  Grid                m_Lattice;
  bool                m_MaskOutside;
  Mask                m_Mask;
  ForwardModel        m_Model;
  Pixels              m_Residual;
  Pixels              m_TimeWeights; /**< Scaled so that the weighted W*W has a mean diagonal of 1. */
};
} // namespace itk::pat
