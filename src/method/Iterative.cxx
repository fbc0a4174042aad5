#include "method/Iterative.h"

#include "basis/Synthesis.h"
#include "core/Memory.h"
#include "core/Refuse.h"
#include "method/Lattice.h"

#include <algorithm>
#include <functional>
#include <utility>

namespace itk::pat
{
namespace
{
/** Lattice points around the grid, which take up what the basis functions and sources just outside it contribute. */
constexpr std::size_t IterativeMargin = 4;

/** Without a penalty, stopping early is all that keeps the noise out. This is the paper's number of steps. */
constexpr unsigned UnpenalizedSteps = 40;

/** After this many steps the lattice has explained most of its own sources' waves, and the scout looks at the rest. */
constexpr unsigned StepsBeforeScouting = 5;

/** A fit that takes this long leaves a far smaller residual, in which the scout looks again for fainter sources. */
constexpr unsigned StepsBeforeScoutingAgain = 15;

/** The share of its usual steps that a survey takes, where only a glance at the unpenalised image is asked for. */
constexpr double EffortOfAGlance = 0.1;

/** The survey's share of the progress that the first fit has left. */
constexpr double SurveyShare = 0.7;

Grid
CheckedLattice(const Grid & grid)
{
  const Grid lattice = LatticeAround(grid, IterativeMargin);
  RequireMemory(FistaBytesPerPixel * PointCount(lattice),
                Text("An iterative reconstruction of ", SizeText(grid), " pixels"),
                "Use a smaller grid.");
  return lattice;
}

/** Penalties act on pixels. Either choice of them takes the Gram matrix's ill conditioning out of the problem. */
GridValues
Unknowns(const RegularizationTerms & regularization, const Basis & basis)
{
  if (regularization.IsEmpty())
  {
    return GridValues::Coefficients;
  }
  const Gram checked(basis); // only a Riesz basis can be orthonormalised
  return LatticeFilter::Interpolates(basis) ? GridValues::Samples : GridValues::Orthonormal;
}

/** Synthesis with it interpolates linearly, which keeps an image non-negative. */
Basis
HatBasis(unsigned dimension)
{
  return { dimension, 1.0, 1.0, [](const Vec3 & x) { return Hat(x[0]) * Hat(x[1]) * Hat(x[2]); }, nullptr, nullptr };
}
} // namespace

Iterative::Iterative(const Acquisition &    acquisition,
                     const Basis &          basis,
                     Basis                  outerBasis,
                     const Grid &           grid,
                     const MethodSettings & settings,
                     const Workers &        workers)
  : m_Basis(basis)
  , m_OuterBasis(std::move(outerBasis))
  , m_Regularization(settings.regularization)
  , m_Grid(grid)
  , m_Enclosure(settings.maskOutside ? acquisition.surface.Enclosure() : std::nullopt)
  , m_Fit(acquisition,
          basis,
          Unknowns(m_Regularization, basis),
          CheckedLattice(grid),
          PointsWithin(CheckedLattice(grid), m_Enclosure),
          std::max(settings.refinement, 1U),
          workers)
  , m_Surroundings(acquisition, m_Fit.Points(), m_Enclosure)
{}

void
Iterative::Apply(const Batch & batch, bool analytic, const Workers & workers)
{
  const StopRule rule = batch.rule.WithDefaultLimit(m_Regularization.HasPenalty() ? FistaSteps : UnpenalizedSteps);
  for (std::size_t n = 0; n < batch.frames.size(); ++n)
  {
    const Workers own = workers.Items(n, 1, batch.frames.size());
    // A survey changes the amplitude of what the detectors leave open, so both parts of an image get one, or neither.
    const bool  scouts = !analytic || n % 2 == 0;
    ImageReport report = Solve(batch.frames[n], scouts, rule, batch.onStep, own);
    report.projector = m_Fit.UsedProjector();
    MaskOutside(m_Enclosure, m_Grid, batch.frames[n].image);
    batch.onImage(n, report);
    own.Report(1.0);
  }
}

ImageReport
Iterative::Solve(const Frame &             frame,
                 bool                      scouts,
                 const StopRule &          rule,
                 const IterationObserver & observer,
                 const Workers &           workers)
{
  const Workers silent = workers.Silent();
  const auto    fitWithoutScout = [&] {
    Pixels            values;
    const ImageReport report = Fit(frame.traces, values, rule, WithProgress(observer, rule, workers), silent);
    Draw(std::move(values), frame.image, silent);
    return report;
  };
  if (!m_Surroundings.HasOutside() || (!scouts && !m_Sources))
  {
    return fitWithoutScout();
  }

  // The first fit may turn out to have been in vain, but its progress is not taken back.
  double  reached = 0.0;
  Workers first = workers;
  first.progress = [&](double share) {
    reached = std::clamp(share, reached, 1.0);
    workers.Report(reached);
  };
  Scout       scout(m_Surroundings, frame.traces, silent);
  ImageReport report;
  if (scouts && rule.iterations < StepsBeforeScouting)
  {
    // So short a fit leaves the lattice's own waves, which the scout would take for those of other sources.
    m_Sources = FitAlone(frame, scout, { rule.tolerance, StepsBeforeScoutingAgain }, nullptr, report, silent);
    report = m_Sources ? report : fitWithoutScout();
  }
  else if (scouts)
  {
    m_Sources = FitAlone(frame, scout, rule, observer, report, first);
  }
  if (!m_Sources)
  {
    return report;
  }
  const bool    glance = rule.iterations < StepsBeforeScouting && !m_Regularization.HasPenalty();
  const Workers rest = workers.Part(reached, 1.0);
  Survey        survey(m_Surroundings, m_OuterBasis, m_Regularization, glance ? EffortOfAGlance : 1.0);
  survey.Run(frame.traces, scout, *m_Sources, rest.Part(0.0, SurveyShare));
  return FitAmongOthers(survey, frame.image, rule, observer, rest.Part(SurveyShare, 1.0));
}

std::optional<Box>
Iterative::FitAlone(const Frame &             frame,
                    Scout &                   scout,
                    const StopRule &          rule,
                    const IterationObserver & observer,
                    ImageReport &             report,
                    const Workers &           workers)
{
  const Workers      silent = workers.Silent();
  Pixels             values;
  StopRule           ownRule = rule; // the solver reads it at each step, and so can be stopped
  std::optional<Box> sources;
  bool               suspected = false;
  const auto         residual = [&] {
    Pixels rest(frame.traces, frame.traces + m_Surroundings.Scan().SampleCount());
    m_Fit.AddWaves(values, -1.0F, rest, silent);
    return rest;
  };

  // The observer hears of the first steps only when they are known to count.
  std::vector<SolveReport> untold;
  const auto               tell = [&] {
    if (observer)
    {
      std::for_each(untold.begin(), untold.end(), observer);
    }
    untold.clear();
  };
  const auto onStep = [&](const SolveReport & step) {
    untold.push_back(step);
    if (step.iterations == StepsBeforeScouting)
    {
      sources = scout.Look(m_Fit.Points(), residual(), silent);
      // A faint remainder may be the lattice's own. If so, the steps to come will take it away.
      suspected = sources && rule.iterations >= StepsBeforeScoutingAgain && !scout.SawHarm();
      sources = suspected ? std::nullopt : sources;
      ownRule.iterations = sources ? 0 : rule.iterations;
    }
    if (step.iterations >= StepsBeforeScouting && !sources && !suspected)
    {
      tell();
    }
  };
  report = Fit(frame.traces, values, ownRule, WithProgress(onStep, rule, workers), silent);
  if (report.solve.iterations < StepsBeforeScouting)
  {
    sources = scout.Look(m_Fit.Points(), residual(), silent);
  }
  else if (suspected)
  {
    sources = scout.Confirm(m_Fit.Points(), residual(), silent);
  }
  else if (report.solve.iterations >= StepsBeforeScoutingAgain)
  {
    sources = scout.LookAgain(m_Fit.Points(), residual(), silent);
  }
  if (!sources)
  {
    tell();
    Draw(std::move(values), frame.image, silent);
  }
  return sources;
}

ImageReport
Iterative::FitAmongOthers(const Survey &            survey,
                          float *                   image,
                          const StopRule &          rule,
                          const IterationObserver & observer,
                          const Workers &           workers)
{
  const Workers           silent = workers.Silent();
  const IterationObserver onStep = WithProgress(observer, rule, workers);
  Pixels                  values;
  if (!m_Regularization.IsEmpty())
  {
    const Pixels      traces = survey.HandOver(m_Fit, values, silent);
    const ImageReport report = Fit(traces.data(), values, rule, onStep, silent);
    Draw(std::move(values), image, silent);
    return report;
  }
  // Least squares are linear, so the fit to the survey's residual is added to the survey's image.
  const ImageReport report = Fit(survey.Residual().data(), values, rule, onStep, silent);
  Draw(std::move(values), image, silent);
  const Pixels surveyed = survey.ImageOn(m_Grid, silent);
  std::transform(surveyed.begin(), surveyed.end(), image, image, std::plus<>());
  return report;
}

ImageReport
Iterative::Fit(const float *             traces,
               Pixels &                  values,
               const StopRule &          rule,
               const IterationObserver & observer,
               const Workers &           workers)
{
  if (m_Regularization.IsEmpty())
  {
    return { m_Fit.SolveLeastSquares(traces, values, rule, observer, workers) };
  }
  return m_Fit.SolveRegularized(traces, m_Regularization, values, rule, observer, workers);
}

void
Iterative::Draw(Pixels values, float * image, const Workers & workers) const
{
  if (m_Regularization.IsEmpty())
  {
    Synthesize(m_Basis, m_Fit.Points(), values.data(), m_Grid, image, workers);
    return;
  }
  const Basis hat = HatBasis(m_Grid.dimension);
  std::transform(
    values.begin(), values.end(), values.begin(), [height = BasisHeight(hat, m_Fit.Points())](float value) {
      return static_cast<float>(value / height);
    });
  Synthesize(hat, m_Fit.Points(), values.data(), m_Grid, image, workers);
}
} // namespace itk::pat
