#include "regularize/Fista.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** result = a + factor (a - b) */
void
Extrapolate(const Pixels & a, const Pixels & b, double factor, Pixels & result)
{
  std::transform(a.begin(), a.end(), b.begin(), result.begin(), [f = static_cast<float>(factor)](float x, float y) {
    return x + f * (x - y);
  });
}

/** (a - b) . (c - d) */
double
DotOfDifferences(const Pixels & a, const Pixels & b, const Pixels & c, const Pixels & d)
{
  double sum = 0.0;
  for (std::size_t i = 0; i < a.size(); ++i)
  {
    sum += static_cast<double>(a[i] - b[i]) * (c[i] - d[i]);
  }
  return sum;
}
} // namespace

SolveReport
SolveFista(const DataGradient &      gradient,
           const PenaltySchedule &   schedule,
           Denoiser &                denoiser,
           Pixels &                  u,
           const StopRule &          rule,
           const IterationObserver & observer,
           const Workers &           workers,
           unsigned                  innerSteps)
{
  constexpr double RoundingLevel = 2e-6; // a shorter step, relative to |u|, is lost in float rounding

  const std::size_t count = u.size();
  denoiser.Constrain(u);
  Pixels slope(count);
  gradient(u, slope);
  // The gradient is affine, so it is extrapolated along with the point, and each step applies the operator once.
  Pixels      ahead = u;
  Pixels      slopeAhead = slope;
  Pixels      next(count);
  Pixels      slopeNext(count);
  double      curvature = 1.0;
  double      lastStep = 1e-2 * Dot(u, u);
  SolveReport report{ StopReason::IterationLimit, 0, 1.0 };
  for (unsigned run = 1; report.iterations < rule.iterations; ++run)
  {
    const Penalty penalty = schedule(report.iterations, u);
    double        size = 0.0;
    for (bool accepted = false; !accepted;)
    {
      Pixels & descended = slopeNext;
      std::transform(ahead.begin(),
                     ahead.end(),
                     slopeAhead.begin(),
                     descended.begin(),
                     [f = static_cast<float>(1.0 / curvature)](float x, float g) { return x - f * g; });
      denoiser.Apply(descended, penalty.Times(1.0 / curvature), 0.1 * lastStep, innerSteps, next, workers);
      gradient(next, slopeNext);
      size = Dot(next, next);
      const double step = DotOfDifferences(next, ahead, next, ahead);
      const double bend = DotOfDifferences(next, ahead, slopeNext, slopeAhead);
      accepted = !(bend > 1.001 * curvature * step && step > Square(RoundingLevel) * size);
      curvature = accepted ? curvature : std::max(1.2 * curvature, bend / step);
    }
    lastStep = DotOfDifferences(next, u, next, u);
    run = DotOfDifferences(ahead, next, next, u) > 0.0 ? 1 : run; // the momentum points uphill
    const double momentum = (run - 1.0) / (run + 2.0);
    Extrapolate(next, u, momentum, ahead);
    Extrapolate(slopeNext, slope, momentum, slopeAhead);
    u.swap(next);
    slope.swap(slopeNext);

    ++report.iterations;
    report.residual = lastStep > 0.0 ? std::sqrt(lastStep / std::max(size, lastStep)) : 0.0;
    if (observer)
    {
      observer(report);
    }
    if (report.residual <= std::max(rule.tolerance, RoundingLevel))
    {
      report.reason = report.residual <= rule.tolerance ? StopReason::Converged : StopReason::Stagnated;
      break;
    }
  }
  return report;
}
} // namespace itk::pat
