#include "method/LatticeFit.h"

#include "core/Refuse.h"
#include "method/Deconvolution.h"
#include "method/InnerProduct.h"
#include "regularize/ImageNoise.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <random>
#include <utility>

namespace itk::pat
{
namespace
{
/** The best TV strength over the noise that the residual leaves in a pixel. Empirical: see docs/regularization.md. */
constexpr double LevelPerNoise = 0.7;

/** The automatic strength follows the residual for this many steps, and is then held. */
constexpr unsigned AdaptiveSteps = 40;

/** After this many steps the image's shapes can be measured. */
constexpr unsigned FirstPassSteps = 5;

/** The deviation of the white noise that would call for the same penalty as a sinogram's own. It is greater than that
 * noise's if it is crowded into the band that makes the image. */
double
WhiteEquivalent(const Acquisition & acquisition, const Grid & grid, const float * traces)
{
  const RadialBlur gain = acquisition.transducer.Filters() ? Deconvolution(acquisition).GainLeft() : nullptr;
  const auto       level = [&](const Powers & power) {
    return NoiseLevel(NoiseInImage(acquisition, grid, power), gain, grid);
  };
  const double ofWhite = level({ 1.0, 1.0 });
  return ofWhite > 0.0 ? level(NoisePower(acquisition, grid, traces)) / ofWhite : 0.0;
}
} // namespace

Pixels
TimeWeights(const SampleTimes & time)
{
  Pixels weights;
  for (std::size_t j = 0; j < time.count; ++j)
  {
    weights.push_back(static_cast<float>(std::max(time.At(static_cast<double>(j)), 0.0) / time.End()));
  }
  return weights;
}

LatticeFit::LatticeFit(const Acquisition & acquisition,
                       const Basis &       basis,
                       GridValues          unknowns,
                       const Grid &        lattice,
                       Mask                mask,
                       unsigned            refinement,
                       const Workers &     workers)
  : m_Acquisition(acquisition)
  , m_Basis(basis)
  , m_Lattice(lattice)
  , m_Mask(std::move(mask))
  , m_Model(acquisition, &basis, unknowns, lattice, refinement, workers)
  , m_Residual(acquisition.SampleCount())
{
  if (unknowns == GridValues::Coefficients)
  {
    return;
  }
  // A random image measures the diagonal.
  m_TimeWeights = TimeWeights(acquisition.time);
  Pixels       probe(Count(m_Lattice.size));
  std::mt19937 random(1); // NOLINT(cert-msc32-c, cert-msc51-cpp): the same data are to give the same image
  for (std::size_t i = 0; i < probe.size(); ++i)
  {
    probe[i] = m_Mask.empty() || m_Mask[i] != 0 ? (random() % 2 == 0 ? 1.0F : -1.0F) : 0.0F;
  }
  m_Model.Apply(probe.data(), m_Residual.data(), workers);
  Pixels       waves = m_Residual;
  const double diagonal = Weigh(waves) / Dot(probe, probe);
  if (!(diagonal > 1e-30))
  {
    Refuse("The detectors are deaf to every wave that this grid can make. Check the transducer's band and the grid's "
           "spacing.");
  }
  for (float & weight : m_TimeWeights)
  {
    weight = static_cast<float>(weight / diagonal);
    m_RootWeights.push_back(std::sqrt(weight));
  }
  PlanPrimalDual(workers);
}

void
LatticeFit::PlanPrimalDual(const Workers & workers)
{
  m_Pairs.emplace(m_Acquisition.surface.positions.size(), m_Acquisition.time.count);
  Pixels before = m_Residual;
  WeighByRoots(before);
  Weigh(m_Residual);
  Pixels image(Count(m_Lattice.size));
  m_Model.ApplyTransposed(m_Residual.data(), image.data(), workers);
  Confine(image);
  m_Model.Apply(image.data(), m_Residual.data(), workers);
  WeighByRoots(m_Residual);
  m_Gains = m_Pairs->MeasureGains(before, m_Residual);
}

void
LatticeFit::WeighByRoots(Pixels & traces) const
{
  for (auto trace = traces.begin(); trace != traces.end(); trace += static_cast<Offset>(m_RootWeights.size()))
  {
    std::transform(m_RootWeights.begin(), m_RootWeights.end(), trace, trace, std::multiplies<>());
  }
}

double
LatticeFit::Weigh(Pixels & residual) const
{
  double square = 0.0;
  for (auto trace = residual.begin(); trace != residual.end(); trace += static_cast<Offset>(m_TimeWeights.size()))
  {
    square += std::transform_reduce(
      m_TimeWeights.begin(), m_TimeWeights.end(), trace, 0.0, std::plus<>(), [](double w, double r) {
        return w * r * r;
      });
    std::transform(m_TimeWeights.begin(), m_TimeWeights.end(), trace, trace, std::multiplies<>());
  }
  return square;
}

void
LatticeFit::AddWaves(const Pixels & values, float factor, Pixels & traces, const Workers & workers)
{
  m_Model.Apply(values.data(), m_Residual.data(), workers);
  std::transform(traces.begin(), traces.end(), m_Residual.begin(), traces.begin(), [factor](float sum, float wave) {
    return sum + factor * wave;
  });
}

void
LatticeFit::Confine(Pixels & values) const
{
  for (std::size_t i = 0; i < m_Mask.size(); ++i)
  {
    values[i] = m_Mask[i] != 0 ? values[i] : 0.0F;
  }
}

SolveReport
LatticeFit::SolveLeastSquares(const float *             traces,
                              Pixels &                  coefficients,
                              const StopRule &          rule,
                              const IterationObserver & observer,
                              const Workers &           workers)
{
  coefficients.resize(Count(m_Lattice.size));
  const auto backproject = [&](const float * data, Vector & output) {
    m_Model.ApplyTransposed(data, coefficients.data(), workers);
    for (std::size_t i = 0; i < output.size(); ++i)
    {
      output[i] = m_Mask.empty() || m_Mask[i] != 0 ? coefficients[i] : 0.0;
    }
  };
  const auto normal = [&](const Vector & input, Vector & output) {
    std::copy(input.begin(), input.end(), coefficients.begin());
    m_Model.Apply(coefficients.data(), m_Residual.data(), workers);
    backproject(m_Residual.data(), output);
  };
  Vector rightHandSide(coefficients.size());
  backproject(traces, rightHandSide);
  Vector     solution;
  const auto onStep = [&](const SolveReport & step) {
    std::copy(solution.begin(), solution.end(), coefficients.begin());
    observer(step);
  };
  const SolveReport report = SolveCG(normal, nullptr, std::move(rightHandSide), solution, rule, onStep);
  std::copy(solution.begin(), solution.end(), coefficients.begin());
  return report;
}

Pixels
LatticeFit::FirstGuess(const float * traces, const Denoiser & denoiser, const Workers & workers)
{
  if (!m_InnerProducts)
  {
    m_Orthonormalize.emplace(
      m_Basis, m_Lattice.size, [](double gram, double) { return 1.0 / std::sqrt(gram); }, workers);
    m_InnerProducts.emplace(InnerProductRecording(m_Acquisition, true), m_Basis, m_Lattice, 1);
  }
  // In an orthonormal basis the Galerkin solution is the right-hand side itself. It is scaled to fit the data best.
  Pixels u(Count(m_Lattice.size));
  m_InnerProducts->Backproject(traces, m_Lattice, u.data(), workers);
  m_Orthonormalize->Apply(u.data(), u.data(), workers);
  denoiser.Constrain(u);

  m_Model.Apply(u.data(), m_Residual.data(), workers);
  const double square = Weigh(m_Residual);
  const double fit = std::transform_reduce(
    m_Residual.begin(), m_Residual.end(), traces, 0.0, std::plus<>(), [](double a, double b) { return a * b; });
  const auto scale = static_cast<float>(square > 0.0 ? std::max(fit / square, 0.0) : 0.0);
  std::transform(u.begin(), u.end(), u.begin(), [scale](float value) { return scale * value; });
  return u;
}

ImageReport
LatticeFit::SolveRegularized(const float *               traces,
                             const RegularizationTerms & terms,
                             Pixels &                    u,
                             const StopRule &            rule,
                             const IterationObserver &   observer,
                             const Workers &             workers)
{
  Denoiser denoiser(m_Lattice, terms.nonnegative, m_Mask);
  if (u.empty())
  {
    u = FirstGuess(traces, denoiser, workers);
  }
  Pixels     own(m_Residual.size()); // the observer may use m_Residual
  double     noise = 0.0;            // what white noise of the residual's size leaves in a pixel of the gradient
  const auto residual = [&](const Pixels & point) {
    m_Model.Apply(point.data(), own.data(), workers);
    std::transform(own.begin(), own.end(), traces, own.begin(), std::minus<>());
    WeighByRoots(own);
    noise = std::sqrt(Dot(own, own) / static_cast<double>(own.size()));
  };
  const auto transposed = [&](Pixels & image) {
    WeighByRoots(own);
    m_Model.ApplyTransposed(own.data(), image.data(), workers);
  };
  if (!terms.HasPenalty()) // then only short steps keep the noise out
  {
    const auto gradient = [&](const Pixels & point, Pixels & slope) {
      residual(point);
      transposed(slope);
    };
    const auto none = [](unsigned, const Pixels &) { return Penalty(); };
    return { SolveFista(gradient, none, denoiser, u, rule, observer, workers) };
  }

  // Noise that is crowded into the image's band leaves more than the residual's size says.
  const double meanWeight =
    std::accumulate(m_TimeWeights.begin(), m_TimeWeights.end(), 0.0) / static_cast<double>(m_TimeWeights.size());
  const double coloured =
    terms.HasAutomatic() ? std::sqrt(meanWeight) * WhiteEquivalent(m_Acquisition, m_Lattice, traces) : 0.0;
  ShapeFactors shapes;
  Penalty      used;
  const auto   schedule = [&](unsigned iteration, const Pixels & point) {
    if (iteration == FirstPassSteps)
    {
      shapes = MeasureShapes(point, m_Lattice);
    }
    if (iteration <= AdaptiveSteps)
    {
      used = terms.Choose(LevelPerNoise * std::max(noise, coloured), point, shapes);
    }
    return used;
  };
  const TraceMisfit misfit{ *m_Pairs, m_Gains, own, residual, transposed };
  const SolveReport report = SolvePrimalDual(misfit, schedule, denoiser, u, rule, observer, workers);
  return { report, used };
}
} // namespace itk::pat
