#include "regularize/ImageRegularizer.h"

#include <algorithm>
#include <utility>

namespace itk::pat
{
namespace
{
/** The best TV strength over the standard deviation of the image's noise. Empirical: see docs/regularization.md. */
constexpr double LevelPerNoise = 0.6;
} // namespace

ImageRegularizer::ImageRegularizer(const RegularizationTerms & terms,
                                   const Basis *               basis,
                                   const Grid &                grid,
                                   Mask                        mask,
                                   const Workers &             workers)
  : m_Terms(terms)
  , m_Grid(grid)
  , m_Mask(std::move(mask))
{
  RequireGridFits(grid, FistaBytesPerPixel);
  const auto [least, greatest] = SpacingRange(grid);
  const bool isotropic = greatest <= least * (1.0 + 1e-6);
  if (basis != nullptr && isotropic && LatticeFilter::Interpolates(*basis))
  {
    // Pixels are divided by the samples' symbol to give coefficients, whose norm the Gram symbol gives.
    const double cell = std::pow(basis->shift, grid.dimension);
    const auto   response = [cell](double gram, double samples) { return gram / (cell * Square(samples)); };
    m_Metric = std::make_unique<LatticeFilter>(*basis, grid.size, response, workers);
  }
}

ImageReport
ImageRegularizer::Apply(float *                   image,
                        const StopRule &          rule,
                        const IterationObserver & observer,
                        const Workers &           workers)
{
  const Workers quiet = workers.Silent();
  const Pixels  direct(image, image + Count(m_Grid.size));
  const auto    gradient = [&](const Pixels & u, Pixels & slope) {
    std::transform(u.begin(), u.end(), direct.begin(), slope.begin(), std::minus<>());
    if (m_Metric)
    {
      m_Metric->Apply(slope.data(), slope.data(), quiet);
    }
  };
  ImageReport report;
  report.penalty = m_Terms.Choose(LevelPerNoise * EstimateNoise(direct, m_Grid.size), direct);
  const auto schedule = [&report](unsigned, const Pixels &) { return report.penalty; };

  const StopRule limited = rule.WithDefaultLimit(FistaSteps);
  Denoiser       denoiser(m_Grid, m_Terms.nonnegative, m_Mask);
  Pixels         u = direct;
  report.solve = SolveFista(gradient, schedule, denoiser, u, limited, WithProgress(observer, limited, workers), quiet);
  std::copy(u.begin(), u.end(), image);
  return report;
}
} // namespace itk::pat
