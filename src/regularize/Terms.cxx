#include "regularize/Terms.h"

#include "gram/LatticeFilter.h"

#include <algorithm>
#include <utility>

namespace itk::pat
{
namespace
{
// Both constants are empirical; docs/regularization.md says how they were found.

/** The best TV strength for a direct reconstruction, over the standard deviation of its noise. */
constexpr double LevelPerNoise = 0.6;

/** The best quadratic strength, over the TV strength per root mean square of the image. */
constexpr double SmoothnessPerLevel = 2.0;
} // namespace

Penalty
RegularizationTerms::Choose(double level, const Pixels & u) const
{
  // Where both penalties are chosen automatically, they share the work.
  const double share = !variation && !smoothness ? 0.5 : 1.0;
  Penalty      penalty{ variation.value_or(share * level), smoothness.value_or(0.0) };
  if (const double energy = smoothness ? 0.0 : Dot(u, u); energy > 0.0)
  {
    const auto occupied = static_cast<double>(u.size()) - static_cast<double>(std::count(u.begin(), u.end(), 0.0F));
    penalty.smoothness = share * SmoothnessPerLevel * level / std::sqrt(energy / occupied);
  }
  return penalty;
}

double
EstimateNoise(const Pixels & image, const Extent & size)
{
  const Extent       cell{ std::min<std::size_t>(size[0], 2),
                     std::min<std::size_t>(size[1], 2),
                     std::min<std::size_t>(size[2], 2) };
  std::vector<float> details;
  ForEachIndex({ size[0] + 1 - cell[0], size[1] + 1 - cell[1], size[2] / cell[2] },
               [&](const Extent & at, std::size_t) {
                 float detail = 0.0F;
                 bool  occupied = true;
                 ForEachIndex(cell, [&](const Extent & i, std::size_t) {
                   const float value = image[Flatten({ at[0] + i[0], at[1] + i[1], cell[2] * at[2] + i[2] }, size)];
                   detail += (i[0] + i[1] + i[2]) % 2 == 0 ? value : -value;
                   occupied = occupied && value != 0.0F;
                 });
                 if (occupied)
                 {
                   details.push_back(std::abs(detail));
                 }
               });
  if (details.empty() || Count(cell) == 1)
  {
    return 0.0;
  }
  const auto median = details.begin() + static_cast<Offset>(details.size() / 2);
  std::nth_element(details.begin(), median, details.end());
  return *median / (0.6745 * std::sqrt(static_cast<double>(Count(cell))));
}

SolveReport
RegularizeImage(const RegularizationTerms & regularization,
                const Basis *               basis,
                const Grid &                grid,
                Mask                        mask,
                Pixels &                    image,
                Penalty &                   used,
                const StopRule &            rule,
                const IterationObserver &   observer,
                const Workers &             workers)
{
  std::unique_ptr<LatticeFilter> metric;
  if (const auto [least, greatest] = SpacingRange(grid);
      basis != nullptr && greatest <= least * (1.0 + 1e-6) && LatticeFilter::Interpolates(*basis))
  {
    const double cell = std::pow(basis->shift, grid.dimension);
    metric = std::make_unique<LatticeFilter>(
      *basis, grid.size, [cell](double gram, double samples) { return gram / (cell * Square(samples)); }, workers);
  }
  const Pixels direct = image;
  const auto   gradient = [&](const Pixels & u, Pixels & slope) {
    std::transform(u.begin(), u.end(), direct.begin(), slope.begin(), std::minus<>());
    if (metric)
    {
      metric->Apply(slope.data(), slope.data(), workers);
    }
  };
  used = regularization.Choose(LevelPerNoise * EstimateNoise(direct, grid.size), direct);
  Denoiser denoiser(grid, regularization.nonnegative, std::move(mask));
  return SolveFista(
    gradient, [&](unsigned, const Pixels &) { return used; }, denoiser, image, rule, observer, workers);
}
} // namespace itk::pat
