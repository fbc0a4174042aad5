// Penalised least squares for a model that misses much of the image, as few detectors or a limited view do.
#pragma once

#include "regularize/Fista.h"
#include "regularize/TraceMetric.h"

namespace itk::pat
{
/** The data term |A u - b|^2 / 2, over traces. */
struct TraceMisfit
{
  const TracePairs & pairs;
  const Pixels &     gains; /**< See MeasureGains(). */
  Pixels &
    traces; /**< The first of the two functions writes A u - b here, and the second reads what A* is applied to. */

  std::function<void(const Pixels & u)> residual;
  std::function<void(Pixels & image)>   transposed;
};

/** Minimises misfit + penalty from the given u, by the relaxed primal-dual method of Chambolle and Pock (2011; Condat
 * 2013), whose dual steps are preconditioned frequency by frequency. That lets the image take steps tens of times as
 * long as a gradient method can, in which the penalty fills in what no detector sees.
 *
 * It converges if the gains bound A A* along its steps. Each step checks that, and raises them if not, which can happen
 * only finitely often. The report's residual is the length over |u| of a gradient step that would leave as much to do.
 */
SolveReport
SolvePrimalDual(const TraceMisfit &       misfit,
                const PenaltySchedule &   schedule,
                Denoiser &                denoiser,
                Pixels &                  u,
                const StopRule &          rule,
                const IterationObserver & observer,
                const Workers &           workers);
} // namespace itk::pat
