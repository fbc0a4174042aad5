#include "method/Survey.h"

#include "basis/Synthesis.h"
#include "core/Memory.h"
#include "core/Refuse.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <utility>

namespace itk::pat
{
namespace
{
/** A lattice has up to this many times the region's points. A small region is allowed the least number. */
constexpr double PointsPerRegion = 16.0;
constexpr double LeastPoints = 1e5;

/** But the finest takes more, if it would otherwise miss more of the signal's energy than the coarse lattices have
 * failed to fit, within these bounds. */
constexpr double LeastLeftOut = 0.02;
constexpr double MostLeftOut = 0.5;

/** Measured scans hold much that no source explains. The larger this misfit, the sooner a fit is done; and beyond this
 * share of the energy, fainter sources are not worth a second fit. Both are empirical. */
constexpr double TolerancePerMisfit = 0.02;
constexpr double GrossMisfit = 0.1;

/** A coarse lattice is fitted only if it is this much finer than the one before. */
constexpr double LeastRefinement = 1.4;

/** A spacing up to this many times the region's gives way to it, which makes the hand-over exact. */
constexpr double NearlyAsFine = 1.15;

/** The most steps on a lattice, and the relative change of its image at which it is done. All are empirical. */
constexpr unsigned CoarseSteps = 30;
constexpr unsigned FinestSteps = 60;
constexpr double   Tolerance = 3e-4;

/** A coarse lattice fits the image blurred by a Gaussian, whose sigma is this many of its steps. Without that, sharp
 * sources ring, non-negativity turns the ringing into a haze, and a fine lattice takes a hundred steps to clear it. */
constexpr double BlurPerSpacing = 0.7;

/** The shares of the progress at which the coarse lattices are done, and the first fit of the finest. */
constexpr double CoarseShare = 0.4;
constexpr double FinestShare = 0.8;

/** The traces of the image blurred by a Gaussian. A wave's frequency is its wavenumber, so they are blurred alike. */
Pixels
Blurred(const Acquisition & acquisition, Pixels traces, double blur)
{
  if (blur == 0.0)
  {
    return traces;
  }
  const double sigma = blur / acquisition.Path().step;
  const Offset reach = Ceil(4.0 * sigma);
  Pixels       kernel;
  for (Offset shift = -reach; shift <= reach; ++shift)
  {
    const double x = static_cast<double>(shift) / sigma;
    kernel.push_back(static_cast<float>(std::exp(-0.5 * x * x) / (sigma * std::sqrt(2.0 * Pi))));
  }
  const auto count = static_cast<Offset>(acquisition.time.count);
  Pixels     padded(count + 2 * reach);
  for (auto trace = traces.begin(); trace != traces.end(); trace += count)
  {
    std::fill_n(padded.begin(), reach, trace[0]);
    std::copy_n(trace, count, padded.begin() + reach);
    std::fill_n(padded.end() - reach, reach, trace[count - 1]);
    std::fill_n(trace, count, 0.0F);
    auto shifted = padded.begin();
    for (const float weight : kernel)
    {
      std::transform(trace, trace + count, shifted++, trace, [weight](float sum, float x) { return sum + weight * x; });
    }
  }
  return traces;
}

/** The coefficients of the function that has these samples. */
Pixels
Interpolating(const Basis & basis, const Grid & lattice, Pixels samples, const Workers & workers)
{
  const double height = BasisHeight(basis, lattice);
  const auto   inverse = [height](double, double symbol) { return 1.0 / (height * symbol); };
  LatticeFilter(basis, lattice.size, inverse, workers).Apply(samples.data(), samples.data(), workers);
  return samples;
}
} // namespace

Survey::Survey(const Surroundings & surroundings, Basis basis, const RegularizationTerms & terms, double effort)
  : m_Surroundings(surroundings)
  , m_Basis(std::move(basis))
  , m_Effort(effort)
  , m_Points(std::max(PointsPerRegion * PointCount(surroundings.Region()), LeastPoints))
{
  m_Terms.nonnegative = terms.nonnegative;
  if (terms.HasPenalty())
  {
    m_Terms.variation.reset();
  }
}

void
Survey::Run(const float * traces, Scout & scout, Box sources, const Workers & workers)
{
  m_Estimate = { {}, {}, Pixels(traces, traces + m_Surroundings.Scan().SampleCount()) };
  const SignalBand & band = scout.Band();

  // Coarse lattices settle the smooth part of the image, in steps that cost little.
  constexpr unsigned CoarseLattices = 2;
  for (unsigned n = 0; n < CoarseLattices; ++n)
  {
    const bool   first = m_Estimate.coefficients.empty();
    const Box &  box = first ? m_Surroundings.Whole() : sources;
    const double wanted = std::ldexp(FinestSpacing(sources, band), static_cast<int>(CoarseLattices - n));
    const double spacing = m_Surroundings.Spacing(box, m_Points, { wanted, HUGE_VAL });
    if (spacing <= band.HearingSpacing() && (first || LeastRefinement * spacing < m_Estimate.lattice.spacing[0]))
    {
      const Workers own = workers.Part(0.0, CoarseShare).Items(n, 1, CoarseLattices);
      Refine(m_Surroundings.Cover(box, spacing), BlurPerSpacing * spacing, own);
    }
  }
  Estimate coarse = m_Estimate;
  Refine(m_Surroundings.Cover(sources, FinestSpacing(sources, band)), 0.0, workers.Part(CoarseShare, FinestShare));

  if (coarse.misfit > GrossMisfit + band.NoiseShare())
  {
    return;
  }
  // The bright sources may have hidden fainter ones, farther out.
  if (const std::optional<Box> fainter = scout.LookAgain(m_Estimate.lattice, Residual(), workers.Silent()))
  {
    sources.Include(fainter->low);
    sources.Include(fainter->high);
    m_Estimate = std::move(coarse);
    Refine(m_Surroundings.Cover(sources, FinestSpacing(sources, band)), 0.0, workers.Part(FinestShare, 1.0));
  }
}

double
Survey::FinestSpacing(const Box & box, const SignalBand & band) const
{
  const double own = m_Surroundings.Region().spacing[0];
  const double needed = 1.0 - std::clamp(m_Estimate.misfit, LeastLeftOut, MostLeftOut);
  const double spacing =
    m_Surroundings.Spacing(box, m_Points, { band.ResolvingSpacing(), band.SpacingThatHolds(needed) });
  return spacing < NearlyAsFine * own ? own : spacing;
}

void
Survey::Refine(const Grid & lattice, double blur, const Workers & workers)
{
  RequireMemory(FistaBytesPerPixel * PointCount(lattice),
                Text("Accounting for the sources outside the grid, on ", SizeText(lattice), " points,"),
                "Use a larger spacing.");
  const Workers       silent = workers.Silent();
  const Acquisition & scan = m_Surroundings.Scan();
  LatticeFit          fit(scan, m_Basis, GridValues::Samples, lattice, m_Surroundings.Possible(lattice), 1, silent);
  Pixels              values;
  Pixels              traces = m_Estimate.coefficients.empty() ? Residual() : HandOver(fit, values, silent);

  const auto     steps = static_cast<unsigned>(Ceil(m_Effort * (blur > 0.0 ? CoarseSteps : FinestSteps)));
  const StopRule rule{ std::max(Tolerance, TolerancePerMisfit * m_Estimate.misfit), steps };
  const Pixels   target = Blurred(scan, traces, blur);
  fit.SolveRegularized(target.data(), m_Terms, values, rule, WithProgress(nullptr, rule, workers), silent);

  Pixels waves(traces.size());
  fit.AddWaves(values, 1.0F, waves, silent);
  std::transform(traces.begin(), traces.end(), waves.begin(), traces.begin(), std::minus<>());
  std::transform(target.begin(), target.end(), waves.begin(), waves.begin(), std::minus<>());
  const double energy = Dot(target, target);
  const double misfit = energy > 0.0 ? Dot(waves, waves) / energy : 0.0;
  m_Estimate = { lattice, Interpolating(m_Basis, lattice, std::move(values), silent), std::move(traces), misfit };
}

Pixels
Survey::ImageOn(const Grid & grid, const Workers & workers) const
{
  Pixels image(Count(grid.size));
  Synthesize(m_Basis, m_Estimate.lattice, m_Estimate.coefficients.data(), grid, image.data(), workers);
  return image;
}

Pixels
Survey::HandOver(LatticeFit & fit, Pixels & start, const Workers & workers) const
{
  start = ImageOn(fit.Points(), workers);
  fit.Confine(start);
  Pixels traces = Residual();
  fit.AddWaves(start, 1.0F, traces, workers);
  return traces;
}
} // namespace itk::pat
