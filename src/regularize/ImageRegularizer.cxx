#include "regularize/ImageRegularizer.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** The best TV strength over the standard deviation of the image's noise. Empirical: see docs/regularization.md. */
constexpr double LevelPerNoise = 0.88;

/** After this many steps the noise is gone, and the image's shapes settle the automatic strengths. */
constexpr unsigned FirstPassSteps = 2;
constexpr unsigned FirstPassStepsWithBlur = 20;

/** Undoing a blur takes many short steps, over which the proximal map's warm start does most of its work. */
constexpr unsigned InnerStepsWithBlur = 10;
} // namespace

ImageRegularizer::ImageRegularizer(const RegularizationTerms & terms,
                                   const Basis *               basis,
                                   const RadialBlur &          blur,
                                   const Grid &                grid,
                                   const std::optional<Ball> & enclosure,
                                   const Workers &             workers)
  : m_Terms(terms)
  , m_Grid(grid)
  , m_Blur(blur)
  , m_Blurred(blur ? std::make_unique<BlurredMisfit>(blur, grid, enclosure) : nullptr)
  , m_Domain(m_Blurred ? m_Blurred->Domain() : grid)
{
  RequireGridFits(m_Domain, FistaBytesPerPixel);
  m_Mask = PointsWithin(m_Domain, enclosure);
  const auto [least, greatest] = SpacingRange(grid);
  const bool isotropic = greatest <= least * (1.0 + 1e-6);
  if (!blur && basis != nullptr && isotropic && LatticeFilter::Interpolates(*basis))
  {
    // Pixels are divided by the samples' symbol to give coefficients, whose norm the Gram symbol gives.
    const double cell = std::pow(basis->shift, grid.dimension);
    const auto   response = [cell](double gram, double samples) { return gram / (cell * Square(samples)); };
    m_Metric = std::make_unique<LatticeFilter>(*basis, grid.size, response, workers);
  }
}

double
ImageRegularizer::Level(const Pixels & direct, const ImageNoise & noise) const
{
  // The finest detail shows streaks, which the traces do not; but it misses noise that is coarser than the pixels.
  const double seen = NoiseLevel(WhiteNoise(m_Grid, FinestDetail(direct, m_Grid.size)), m_Blur, m_Grid);
  const double level = LevelPerNoise * std::max(seen, NoiseLevel(noise, m_Blur, m_Grid));
  return m_Blurred ? level / Square(m_Blurred->TypicalGain()) : level;
}

ImageReport
ImageRegularizer::Apply(float *                   image,
                        const ImageNoise &        noise,
                        const StopRule &          rule,
                        const IterationObserver & observer,
                        const Workers &           workers)
{
  const Workers quiet = workers.Silent();
  const Pixels  direct(image, image + Count(m_Grid.size));
  const auto    gradient = [&](const Pixels & u, Pixels & slope) {
    if (m_Blurred)
    {
      m_Blurred->Gradient(u, slope, quiet);
      return;
    }
    std::transform(u.begin(), u.end(), direct.begin(), slope.begin(), std::minus<>());
    if (m_Metric)
    {
      m_Metric->Apply(slope.data(), slope.data(), quiet);
    }
  };
  Pixels       u = m_Blurred ? m_Blurred->Observe(image, quiet) : direct;
  const double level = m_Terms.HasAutomatic() ? Level(direct, noise) : 0.0;
  ImageReport  report;
  report.penalty = m_Terms.Choose(level, u);
  const auto schedule = [&](unsigned step, const Pixels & estimate) {
    if (m_Terms.HasAutomatic() && step == (m_Blurred ? FirstPassStepsWithBlur : FirstPassSteps))
    {
      report.penalty = m_Terms.Choose(level, estimate, MeasureShapes(estimate, m_Domain));
    }
    return report.penalty;
  };

  const StopRule limited = rule.WithDefaultLimit(FistaSteps);
  Denoiser       denoiser(m_Domain, m_Terms.nonnegative, m_Mask);
  report.solve = SolveFista(gradient,
                            schedule,
                            denoiser,
                            u,
                            limited,
                            WithProgress(observer, limited, workers),
                            quiet,
                            m_Blurred ? InnerStepsWithBlur : FistaInnerSteps);
  if (m_Blurred)
  {
    m_Blurred->Crop(u, image);
  }
  else
  {
    std::copy(u.begin(), u.end(), image);
  }
  return report;
}
} // namespace itk::pat
