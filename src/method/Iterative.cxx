#include "method/Iterative.h"

#include "basis/Synthesis.h"
#include "core/Memory.h"
#include "core/Refuse.h"
#include "method/InnerProduct.h"
#include "method/Lattice.h"

#include <algorithm>
#include <random>

namespace itk::pat
{
namespace
{
/** Lattice points around the grid, which take up what the basis functions and sources just outside it contribute. */
constexpr std::size_t Margin = 4;

/** The best TV strength over the noise that the residual leaves in a pixel. Empirical: see docs/regularization.md. */
constexpr double LevelPerNoise = 0.7;

/** The automatic strength follows the residual for this many steps, and is then held. */
constexpr unsigned AdaptiveSteps = 40;

Grid
CheckedLattice(const Grid & grid)
{
  const Grid lattice = LatticeAround(grid, Margin);
  RequireMemory(72.0 * PointCount(lattice),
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
  return LatticeFilter::Interpolates(basis) ? GridValues::Samples : GridValues::Orthonormal;
}

/** Synthesis with it interpolates linearly, which keeps an image non-negative. */
Basis
HatBasis(unsigned dimension)
{
  return { dimension, 1.0, 1.0, [](const Vec3 & x) { return Hat(x[0]) * Hat(x[1]) * Hat(x[2]); }, nullptr, nullptr };
}
} // namespace

IterativeReconstruction::IterativeReconstruction(const Acquisition &         acquisition,
                                                 const Basis &               basis,
                                                 const RegularizationTerms & regularization,
                                                 const Grid &                grid,
                                                 bool                        maskOutside,
                                                 unsigned                    refinement,
                                                 const Workers &             workers)
  : m_Acquisition(acquisition)
  , m_Basis(basis)
  , m_Regularization(regularization)
  , m_Grid(grid)
  , m_Lattice(CheckedLattice(grid))
  , m_MaskOutside(maskOutside)
  , m_Model(acquisition, &basis, Unknowns(regularization, basis), m_Lattice, std::max(refinement, 1U), workers)
  , m_Residual(acquisition.surface.positions.size() * acquisition.time.count)
{
  if (const std::optional<Ball> enclosure = acquisition.surface.Enclosure(); enclosure && maskOutside)
  {
    m_Mask = PointsWithin(m_Lattice, *enclosure);
  }
  if (regularization.IsEmpty())
  {
    return;
  }
  // The weight t evens out the loudness of near and far sources, as in the isometry. A random image measures the
  // diagonal.
  const SampleTimes & time = acquisition.time;
  for (std::size_t j = 0; j < time.count; ++j)
  {
    m_TimeWeights.push_back(static_cast<float>(std::max(time.At(static_cast<double>(j)), 0.0) / time.End()));
  }
  Pixels       probe(Count(m_Lattice.size));
  std::mt19937 random(1); // NOLINT(cert-msc32-c, cert-msc51-cpp): the same data are to give the same image
  for (std::size_t i = 0; i < probe.size(); ++i)
  {
    probe[i] = m_Mask.empty() || m_Mask[i] != 0 ? (random() % 2 == 0 ? 1.0F : -1.0F) : 0.0F;
  }
  m_Model.Apply(probe.data(), m_Residual.data(), workers);
  const double diagonal = Weigh(m_Residual) / Dot(probe, probe);
  if (!(diagonal > 1e-30))
  {
    Refuse("The detectors are deaf to every wave that this grid can make. Check the transducer's band and the grid's "
           "spacing.");
  }
  for (float & weight : m_TimeWeights)
  {
    weight = static_cast<float>(weight / diagonal);
  }
}

double
IterativeReconstruction::Weigh(Pixels & residual) const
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

SolveReport
IterativeReconstruction::Solve(const float *             traces,
                               float *                   image,
                               Penalty &                 used,
                               const StopRule &          rule,
                               const IterationObserver & observer,
                               const Workers &           workers)
{
  const Workers quiet = workers.Silent();
  Pixels        values(Count(m_Lattice.size));
  SolveReport   report;
  if (m_Regularization.IsEmpty())
  {
    used = {};
    report = SolveLeastSquares(traces, values, rule, observer, quiet);
    Synthesize(m_Basis, m_Lattice, values.data(), m_Grid, image, quiet);
  }
  else
  {
    report = SolveRegularized(traces, values, used, rule, observer, quiet);
    const Basis hat = HatBasis(m_Grid.dimension);
    std::transform(values.begin(), values.end(), values.begin(), [height = BasisHeight(hat, m_Lattice)](float value) {
      return static_cast<float>(value / height);
    });
    Synthesize(hat, m_Lattice, values.data(), m_Grid, image, quiet);
  }
  if (m_MaskOutside)
  {
    MaskOutside(m_Acquisition.surface, m_Grid, image);
  }
  return report;
}

SolveReport
IterativeReconstruction::SolveLeastSquares(const float *             traces,
                                           Pixels &                  coefficients,
                                           const StopRule &          rule,
                                           const IterationObserver & observer,
                                           const Workers &           workers)
{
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
  Vector            solution;
  const SolveReport report = SolveCG(normal, nullptr, std::move(rightHandSide), solution, rule, observer);
  std::copy(solution.begin(), solution.end(), coefficients.begin());
  return report;
}

Pixels
IterativeReconstruction::FirstGuess(const float * traces, const Workers & workers)
{
  // In an orthonormal basis the Galerkin solution is the right-hand side itself. It is scaled to fit the data best.
  Pixels u(Count(m_Lattice.size));
  WaveOperator(InnerProductRecording(m_Acquisition, true), m_Basis, m_Lattice, 1)
    .Backproject(traces, m_Lattice, u.data(), workers);
  LatticeFilter(
    m_Basis, m_Lattice.size, [](double gram, double) { return 1.0 / std::sqrt(gram); }, workers)
    .Apply(u.data(), u.data(), workers);
  Denoiser(m_Lattice, m_Regularization.nonnegative, m_Mask).Constrain(u);

  m_Model.Apply(u.data(), m_Residual.data(), workers);
  const double square = Weigh(m_Residual);
  const double fit = std::transform_reduce(
    m_Residual.begin(), m_Residual.end(), traces, 0.0, std::plus<>(), [](double a, double b) { return a * b; });
  const auto scale = static_cast<float>(square > 0.0 ? std::max(fit / square, 0.0) : 0.0);
  std::transform(u.begin(), u.end(), u.begin(), [scale](float value) { return scale * value; });
  return u;
}

SolveReport
IterativeReconstruction::SolveRegularized(const float *             traces,
                                          Pixels &                  u,
                                          Penalty &                 used,
                                          const StopRule &          rule,
                                          const IterationObserver & observer,
                                          const Workers &           workers)
{
  double     noise = 0.0; // what white noise of the residual's size leaves in a pixel of the gradient
  const auto gradient = [&](const Pixels & point, Pixels & slope) {
    m_Model.Apply(point.data(), m_Residual.data(), workers);
    std::transform(m_Residual.begin(), m_Residual.end(), traces, m_Residual.begin(), std::minus<>());
    noise = std::sqrt(Weigh(m_Residual) / static_cast<double>(m_Residual.size()));
    m_Model.ApplyTransposed(m_Residual.data(), slope.data(), workers);
  };
  const auto schedule = [&](unsigned iteration, const Pixels & point) {
    if (iteration <= AdaptiveSteps)
    {
      used = m_Regularization.Choose(LevelPerNoise * noise, point);
    }
    return used;
  };
  u = FirstGuess(traces, workers);
  Denoiser denoiser(m_Lattice, m_Regularization.nonnegative, m_Mask);
  return SolveFista(gradient, schedule, denoiser, u, rule, observer, workers);
}
} // namespace itk::pat
