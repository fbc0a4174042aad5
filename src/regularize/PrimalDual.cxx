#include "regularize/PrimalDual.h"

#include <algorithm>
#include <numeric>

// With r = A u - b, a step length tau and the gains B:
//   u' = prox(u - tau A* y),   y' = y + (2 r' - r - y) / (1 + tau B),   and then (u, y) moves past (u', y').
namespace itk::pat
{
namespace
{
using Value = ComplexFft::Value;

// The constants of the steps and of the stop are empirical: see docs/iterative.md.

/** The stride is the image's step length over the longest that a gradient method could take. It is so long that the
 * penalty may move a typical pixel by this share of its value: any longer, and the data lose their hold on the image.
 */
constexpr double   MovePerValue = 0.3;
constexpr Interval Strides{ 30.0, 70.0 };

/** The stride follows the image and the penalty for so many steps. */
constexpr unsigned StepsOfChangingStride = 10;

/** Within those strides a weak penalty hardly moves the image, and short steps would only seem to show that it is done.
 * So once the data are fitted, the stride grows by this factor a step, until the penalty moves a pixel by this share.
 */
constexpr double Growth = 1.15;
constexpr double LeastMovePerValue = 0.06;

/** Each step goes on for this multiple of its length. Below 2 it converges. */
constexpr float Relaxation = 1.4F;

/** The proximal map is solved to this share of the last step's square, in at most so many steps of its own. */
constexpr double   GapPerStep = 0.1;
constexpr unsigned MostInnerSteps = 30;

/** The gains are raised by this much more than a step has shown that they must be. */
constexpr double Headroom = 1.05;

/** A shorter step, relative to |u|, is lost in float rounding. */
constexpr double RoundingLevel = 2e-6;

/** The stride at which the penalty may move a typical pixel by its whole value; 0 if it does not pull at all. */
double
WholeStride(const Pixels & u, const Penalty & penalty, double loudest)
{
  constexpr double Neighbours = 4.0; // each pulls on a pixel under the quadratic penalty

  const double sum =
    std::transform_reduce(u.begin(), u.end(), 0.0, std::plus<>(), [](double value) { return std::abs(value); });
  const double energy = Dot(u, u);
  const double pull = sum * (penalty.variation + penalty.hessian) + Neighbours * penalty.smoothness * energy;
  return pull > 0.0 ? loudest * energy / pull : 0.0;
}

double
FirstStride(const Pixels & u, Penalty penalty, double loudest)
{
  penalty.smoothness = 0.0; // it is stable at any stride
  const double whole = WholeStride(u, penalty, loudest);
  return whole > 0.0 ? std::clamp(MovePerValue * whole, Strides.low, Strides.high) : Strides.high;
}

/** Judges from the lengths of the steps so far how much is left to do. */
class Progress
{
public:
  /** For a step of this length over |u|: the length of a gradient step that leaves as much. */
  double
  After(double moved, double stride)
  {
    // If each step is shorter than the last by a share, all that are to come add up to the last one over that share.
    constexpr std::size_t Span = 3;
    constexpr Interval    Shares{ 0.05, 0.3 };
    constexpr double      GradientStepsLeft = 120.0;
    m_Moves.push_back(moved);
    const double before = m_Moves.size() > Span ? m_Moves[m_Moves.size() - 1 - Span] : 0.0;
    const double share = before > 0.0 ? 1.0 - std::pow(moved / before, 1.0 / Span) : 0.0;
    m_Residuals.push_back(moved / (GradientStepsLeft * std::clamp(share, Shares.low, Shares.high)));

    // What the detectors hardly hear swings to and fro, the more the longer the stride, and rests at each turn.
    constexpr double StridePerStepOfRest = 15.0;
    const Offset rest = std::min<Offset>(Floor(stride / StridePerStepOfRest), static_cast<Offset>(m_Residuals.size()));
    return *std::max_element(m_Residuals.end() - rest, m_Residuals.end());
  }

private:
  std::vector<double> m_Moves;
  std::vector<double> m_Residuals;
};

/** The dual variable and the residual, as spectra. */
class Dual
{
public:
  explicit Dual(const TraceMisfit & misfit)
    : m_Misfit(misfit)
    , m_Length(misfit.pairs.Length())
    , m_Dual(misfit.pairs.Count() * m_Length)
    , m_Residual(m_Dual.size())
    , m_Rates(m_Length)
    , m_Inverses(m_Length)
  {
    std::transform(
      misfit.gains.begin(), misfit.gains.end(), m_Inverses.begin(), [](float gain) { return 1.0F / gain; });
  }

  /** `length` is tau times the factor by which the gains have been raised. */
  void
  SetLength(double length)
  {
    std::transform(m_Misfit.gains.begin(), m_Misfit.gains.end(), m_Rates.begin(), [length](double gain) {
      return static_cast<float>(1.0 / (1.0 + length * gain));
    });
  }

  /** Each takes the residual from the misfit's traces, and leaves the dual there. */
  void
  Start(const Workers & workers)
  {
    m_Misfit.pairs.Visit(
      m_Misfit.traces,
      [this](std::size_t pair, Value * spectrum) {
        for (std::size_t k = 0, n = pair * m_Length; k < m_Length; ++k, ++n)
        {
          m_Residual[n] = spectrum[k];
          spectrum[k] = m_Dual[n] = m_Rates[k] * spectrum[k];
        }
      },
      workers);
  }

  /** It gives the square of the residual's change, over the gains. */
  double
  Step(const Workers & workers)
  {
    std::vector<double> changes(m_Misfit.pairs.Count());
    m_Misfit.pairs.Visit(
      m_Misfit.traces,
      [&](std::size_t pair, Value * spectrum) {
        Value * dual = &m_Dual[pair * m_Length];
        Value * residual = &m_Residual[pair * m_Length];
        double  sum = 0.0;
        for (std::size_t k = 0; k < m_Length; ++k)
        {
          const Value change = spectrum[k] - residual[k];
          sum += m_Inverses[k] * (Square<double>(change.real()) + Square<double>(change.imag()));
          dual[k] += Relaxation * m_Rates[k] * (spectrum[k] + change - dual[k]);
          residual[k] += Relaxation * change;
          spectrum[k] = dual[k];
        }
        changes[pair] = sum;
      },
      workers);
    return std::accumulate(changes.begin(), changes.end(), 0.0);
  }

private:
  const TraceMisfit & m_Misfit;
  std::size_t         m_Length;
  std::vector<Value>  m_Dual;
  std::vector<Value>  m_Residual;
  Pixels              m_Rates;
  Pixels              m_Inverses;
};
} // namespace

SolveReport
SolvePrimalDual(const TraceMisfit &       misfit,
                const PenaltySchedule &   schedule,
                Denoiser &                denoiser,
                Pixels &                  u,
                const StopRule &          rule,
                const IterationObserver & observer,
                const Workers &           workers)
{
  const double loudest = *std::max_element(misfit.gains.begin(), misfit.gains.end());
  double       raised = 1.0; // the factor on the gains

  denoiser.Constrain(u);
  misfit.residual(u);
  Penalty penalty = schedule(0, u);
  double  whole = WholeStride(u, penalty, loudest);
  double  stride = FirstStride(u, penalty, loudest);
  Dual    dual(misfit);
  dual.SetLength(stride / loudest);
  dual.Start(workers);

  Pixels      relaxed = u;
  Pixels      descended(u.size());
  double      lastStep = 1e-2 * Dot(u, u);
  Progress    progress;
  SolveReport report{ StopReason::IterationLimit, 0, 1.0 };
  while (report.iterations < rule.iterations)
  {
    const double tau = stride / (raised * loudest);
    misfit.transposed(descended);
    std::transform(relaxed.begin(),
                   relaxed.end(),
                   descended.begin(),
                   descended.begin(),
                   [f = static_cast<float>(tau)](float x, float g) { return x - f * g; });
    denoiser.Apply(descended, penalty.Times(tau), GapPerStep * lastStep, MostInnerSteps, u, workers);
    misfit.residual(u);
    dual.SetLength(stride / loudest);
    const double bend = dual.Step(workers);
    lastStep = 0.0;
    for (std::size_t i = 0; i < u.size(); ++i)
    {
      const float step = u[i] - relaxed[i];
      lastStep += Square<double>(step);
      relaxed[i] += Relaxation * step;
    }
    const double moved = lastStep > 0.0 ? std::sqrt(lastStep / std::max(Dot(u, u), lastStep)) : 0.0;
    if (bend > raised * lastStep && moved > RoundingLevel * std::min(stride, Strides.high))
    {
      raised = Headroom * bend / lastStep;
    }

    ++report.iterations;
    // A stride that is still too short for the penalty understates what is left.
    const double shortfall = std::max(LeastMovePerValue * whole / stride, 1.0);
    report.residual = progress.After(moved, std::min(stride, Strides.high)) * shortfall;
    if (observer)
    {
      observer(report);
    }
    if (report.residual <= rule.tolerance || moved * shortfall <= RoundingLevel)
    {
      report.reason = report.residual <= rule.tolerance ? StopReason::Converged : StopReason::Stagnated;
      break;
    }
    penalty = schedule(report.iterations, u);
    whole = WholeStride(u, penalty, loudest);
    if (report.iterations <= StepsOfChangingStride)
    {
      stride = FirstStride(u, penalty, loudest);
    }
    else
    {
      stride = std::clamp(LeastMovePerValue * whole, stride, Growth * stride);
    }
  }
  return report;
}
} // namespace itk::pat
