#pragma once

#include "regularize/Denoiser.h"

namespace itk::pat
{
/** By this many steps the image has settled in every case that was tried. */
constexpr unsigned FistaSteps = 200;

/** The most steps of the proximal map within each. */
constexpr unsigned FistaInnerSteps = 40;

/** Six images of the solver's, two dual fields of up to three, and six for its caller and the data term. The Hessian's
 * duals come on top. */
constexpr double FistaBytesPerPixel = (6 + 2 * 3 + 6) * sizeof(float);

/** A convex quadratic data term, scaled so that its curvature is about 1 for a single pixel. */
using DataGradient = std::function<void(const Pixels & u, Pixels & gradient)>;

/** Gives the penalty for the next step. For the solver's guarantee it must settle on one after a fixed number of steps.
 */
using PenaltySchedule = std::function<Penalty(unsigned iteration, const Pixels & u)>;

/** Minimises data term + penalty from the given u, by FISTA with backtracking and adaptive restart
 * (Beck and Teboulle 2009; O'Donoghue and Candes 2015). The report's residual is the last step's length over |u|. */
SolveReport
SolveFista(const DataGradient &      gradient,
           const PenaltySchedule &   schedule,
           Denoiser &                denoiser,
           Pixels &                  u,
           const StopRule &          rule,
           const IterationObserver & observer,
           const Workers &           workers,
           unsigned                  innerSteps = FistaInnerSteps);
} // namespace itk::pat
