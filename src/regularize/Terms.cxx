#include "regularize/Terms.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** The best quadratic strength, over the TV strength per root mean square of the image. Empirical: see
 * docs/regularization.md. */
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

} // namespace itk::pat
