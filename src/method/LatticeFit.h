// Fits the waves of the sources on one lattice to traces, as if there were no others.
#pragma once

#include "method/ForwardModel.h"
#include "regularize/PrimalDual.h"
#include "regularize/Terms.h"

#include <optional>

namespace itk::pat
{
/** Planned once; an instance serves one caller at a time. A solver's observer finds the unknowns up to date. */
class LatticeFit
{
public:
  /** Points outside a mask that is not empty are held at zero. */
  LatticeFit(const Acquisition & acquisition,
             const Basis &       basis,
             GridValues          unknowns,
             const Grid &        lattice,
             Mask                mask,
             unsigned            refinement,
             const Workers &     workers);

  [[nodiscard]] const Grid &
  Points() const
  {
    return m_Lattice;
  }

  [[nodiscard]] ProjectorKind
  UsedProjector() const
  {
    return m_Model.UsedProjector();
  }

  /** Adds `factor` times the waves of `values` to the traces. */
  void
  AddWaves(const Pixels & values, float factor, Pixels & traces, const Workers & workers);

  /** Sets the values outside the mask to zero. */
  void
  Confine(Pixels & values) const;

  /** Conjugate gradients on the normal equations of sum (W c - g)^2, from zero. */
  SolveReport
  SolveLeastSquares(const float *             traces,
                    Pixels &                  coefficients,
                    const StopRule &          rule,
                    const IterationObserver & observer,
                    const Workers &           workers);

  /** The primal-dual method, or without a penalty FISTA, on the time-weighted misfit, from `u` or, if that is empty,
   * from the Galerkin solution. The unknowns must not be coefficients. */
  ImageReport
  SolveRegularized(const float *               traces,
                   const RegularizationTerms & terms,
                   Pixels &                    u,
                   const StopRule &            rule,
                   const IterationObserver &   observer,
                   const Workers &             workers);

private:
  /** Replaces the residual by itself times the weights, and returns its weighted square. */
  double
  Weigh(Pixels & residual) const;

  Pixels
  FirstGuess(const float * traces, const Denoiser & denoiser, const Workers & workers);

  /** Multiplies each sample by the root of its weight. */
  void
  WeighByRoots(Pixels & traces) const;

  /** Measures the gains from the waves of a random image, which m_Residual holds. */
  void
  PlanPrimalDual(const Workers & workers);

  Acquisition  m_Acquisition;
  Basis        m_Basis;
  Grid         m_Lattice;
  Mask         m_Mask;
  ForwardModel m_Model;
  Pixels       m_Residual;
  Pixels       m_TimeWeights; /**< Scaled so that the weighted W*W has a mean diagonal of 1. */

  Pixels                    m_RootWeights;
  std::optional<TracePairs> m_Pairs;
  Pixels                    m_Gains;

  /** Planned for the first guess, if one is needed: the right-hand side of the Galerkin equation, and the filter that
   * orthonormalises it. */
  std::optional<WaveOperator>  m_InnerProducts;
  std::optional<LatticeFilter> m_Orthonormalize;
};

/** For each sample its time over the last one's. This evens out the loudness of near and far sources, as in the
 * isometry. */
Pixels
TimeWeights(const SampleTimes & time);
} // namespace itk::pat
