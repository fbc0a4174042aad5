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

/** Without a penalty, stopping early is all that keeps the noise out. This is the paper's number of steps. */
constexpr unsigned UnpenalizedSteps = 40;

/** The automatic strength follows the residual for this many steps, and is then held. */
constexpr unsigned AdaptiveSteps = 40;

Grid
CheckedLattice(const Grid & grid)
{
  const Grid lattice = LatticeAround(grid, Margin);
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
                     const Grid &           grid,
                     const MethodSettings & settings,
                     const Workers &        workers)
  : m_Basis(basis)
  , m_Regularization(settings.regularization)
  , m_Grid(grid)
  , m_Lattice(CheckedLattice(grid))
  , m_Enclosure(settings.maskOutside ? acquisition.surface.Enclosure() : std::nullopt)
  , m_Mask(PointsWithin(m_Lattice, m_Enclosure))
  , m_Model(acquisition,
            &basis,
            Unknowns(m_Regularization, basis),
            m_Lattice,
            std::max(settings.refinement, 1U),
            workers)
  , m_Residual(acquisition.SampleCount())
{
  if (m_Regularization.IsEmpty())
  {
    return;
  }
  m_InnerProducts.emplace(InnerProductRecording(acquisition, true), basis, m_Lattice, 1);
  m_Orthonormalize.emplace(
    basis, m_Lattice.size, [](double gram, double) { return 1.0 / std::sqrt(gram); }, workers);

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
Iterative::Weigh(Pixels & residual) const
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
Iterative::Apply(const Batch & batch, const Workers & workers)
{
  const StopRule rule = batch.rule.WithDefaultLimit(m_Regularization.HasPenalty() ? FistaSteps : UnpenalizedSteps);
  for (std::size_t n = 0; n < batch.frames.size(); ++n)
  {
    const Workers own = workers.Items(n, 1, batch.frames.size());
    batch.onImage(n, Solve(batch.frames[n], rule, WithProgress(batch.onStep, rule, own), workers.Silent()));
    own.Report(1.0);
  }
}

ImageReport
Iterative::Solve(const Frame &             frame,
                 const StopRule &          rule,
                 const IterationObserver & observer,
                 const Workers &           workers)
{
  Pixels      values(Count(m_Lattice.size));
  ImageReport report;
  if (m_Regularization.IsEmpty())
  {
    report.solve = SolveLeastSquares(frame.traces, values, rule, observer, workers);
    Synthesize(m_Basis, m_Lattice, values.data(), m_Grid, frame.image, workers);
  }
  else
  {
    report.solve = SolveRegularized(frame.traces, values, report.penalty, rule, observer, workers);
    const Basis hat = HatBasis(m_Grid.dimension);
    std::transform(values.begin(), values.end(), values.begin(), [height = BasisHeight(hat, m_Lattice)](float value) {
      return static_cast<float>(value / height);
    });
    Synthesize(hat, m_Lattice, values.data(), m_Grid, frame.image, workers);
  }
  MaskOutside(m_Enclosure, m_Grid, frame.image);
  return report;
}

SolveReport
Iterative::SolveLeastSquares(const float *             traces,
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
Iterative::FirstGuess(const float * traces, const Workers & workers)
{
  // In an orthonormal basis the Galerkin solution is the right-hand side itself. It is scaled to fit the data best.
  Pixels u(Count(m_Lattice.size));
  m_InnerProducts->Backproject(traces, m_Lattice, u.data(), workers);
  m_Orthonormalize->Apply(u.data(), u.data(), workers);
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
Iterative::SolveRegularized(const float *             traces,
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
