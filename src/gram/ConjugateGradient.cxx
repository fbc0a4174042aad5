#include "gram/ConjugateGradient.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace itk::pat
{
IterationObserver
WithProgress(const IterationObserver & observer, const StopRule & rule, const Workers & workers)
{
  return [observer, rule, workers](const SolveReport & report) {
    if (observer)
    {
      observer({ StopReason::NotRun, report.iterations, report.residual });
    }
    // The work is judged by the steps and by the residual's fall, whichever is further along.
    const double bySteps = static_cast<double>(report.iterations) / std::max(rule.iterations, 1U);
    const bool   falls = rule.tolerance > 0.0 && rule.tolerance < 1.0 && report.residual > 0.0;
    workers.Report(falls ? std::max(bySteps, std::log(report.residual) / std::log(rule.tolerance)) : bySteps);
  };
}

SolveReport
SolveCG(const LinearMap &         matrix,
        const LinearMap &         preconditioner,
        Vector                    b,
        Vector &                  x,
        const StopRule &          rule,
        const IterationObserver & observer)
{
  // Below this the updated residual no longer follows the true one.
  constexpr double RoundingLevel = 1e-14;
  Vector           residual = std::move(b);
  const double     initial = std::sqrt(Dot(residual, residual));
  x.assign(residual.size(), 0.0);
  Vector      direction(residual.size());
  Vector      work(residual.size());
  SolveReport report{ StopReason::IterationLimit, 0, initial > 0.0 ? 1.0 : 0.0 };
  for (double previous = 1.0; report.residual > rule.tolerance && report.iterations < rule.iterations;)
  {
    if (preconditioner)
    {
      preconditioner(residual, work);
    }
    const Vector & descent = preconditioner ? work : residual;
    const double   current = Dot(residual, descent);
    for (std::size_t i = 0; i < x.size(); ++i)
    {
      direction[i] = descent[i] + current / previous * direction[i];
    }
    previous = current;

    matrix(direction, work);
    const double curvature = Dot(direction, work);
    if (!(curvature > 0.0) || report.residual < RoundingLevel)
    {
      report.reason = StopReason::Stagnated;
      return report;
    }
    for (std::size_t i = 0; i < x.size(); ++i)
    {
      x[i] += current / curvature * direction[i];
      residual[i] -= current / curvature * work[i];
    }
    ++report.iterations;
    report.residual = std::sqrt(Dot(residual, residual)) / initial;
    if (observer)
    {
      observer(report);
    }
  }
  if (report.residual <= rule.tolerance)
  {
    report.reason = StopReason::Converged;
  }
  return report;
}
} // namespace itk::pat
