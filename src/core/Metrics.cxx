#include "core/Metrics.h"

#include "core/Grids.h"

#include <algorithm>
#include <vector>

namespace itk::pat
{
namespace
{
/** The means of a, b, a^2, b^2 and a b over some pixels. */
struct Moments
{
  std::array<double, 5> means{};

  static Moments
  Of(double a, double b)
  {
    return { { a, b, a * a, b * b, a * b } };
  }

  void
  Add(const Moments & other, double share)
  {
    std::transform(means.begin(), means.end(), other.means.begin(), means.begin(), [share](double sum, double term) {
      return sum + share * term;
    });
  }

  [[nodiscard]] double
  VarianceA() const
  {
    return means[2] - Square(means[0]);
  }
  [[nodiscard]] double
  VarianceB() const
  {
    return means[3] - Square(means[1]);
  }
  [[nodiscard]] double
  Covariance() const
  {
    return means[4] - means[0] * means[1];
  }
};

double
StructuralSimilarity(const float * image, const float * reference, const Extent & size, double range)
{
  const Extent         window{ std::min<std::size_t>(size[0], 7),
                       std::min<std::size_t>(size[1], 7),
                       std::min<std::size_t>(size[2], 7) };
  const Extent         places{ size[0] + 1 - window[0], size[1] + 1 - window[1], size[2] + 1 - window[2] };
  const auto           count = static_cast<double>(Count(window));
  const double         unbiased = count / std::max(count - 1.0, 1.0);
  const double         c1 = Square(0.01 * range);
  const double         c2 = Square(0.03 * range);
  double               sum = 0.0;
  std::vector<Moments> columns(size[0]);
  ForEachIndex({ 1, places[1], places[2] }, [&](const Extent & at, std::size_t) {
    std::fill(columns.begin(), columns.end(), Moments{});
    ForEachIndex({ size[0], window[1], window[2] }, [&](const Extent & i, std::size_t) {
      const std::size_t pixel = Flatten({ i[0], at[1] + i[1], at[2] + i[2] }, size);
      columns[i[0]].Add(Moments::Of(image[pixel], reference[pixel]), 1.0 / count);
    });
    for (std::size_t x = 0; x < places[0]; ++x)
    {
      Moments m;
      std::for_each_n(&columns[x], window[0], [&m](const Moments & column) { m.Add(column, 1.0); });
      sum += (2.0 * m.means[0] * m.means[1] + c1) * (2.0 * unbiased * m.Covariance() + c2) /
             ((Square(m.means[0]) + Square(m.means[1]) + c1) * (unbiased * (m.VarianceA() + m.VarianceB()) + c2));
    }
  });
  return sum / static_cast<double>(Count(places));
}
} // namespace

Similarity
Compare(const float * image, const float * reference, const Extent & size)
{
  const std::size_t count = Count(size);
  const double      share = 1.0 / static_cast<double>(count);
  Moments           centred; // about the first pixel, so that a large offset costs no digits
  double            error = 0.0;
  double            energy = 0.0;
  for (std::size_t i = 0; i < count; ++i)
  {
    const double a = image[i];
    const double b = reference[i];
    centred.Add(Moments::Of(a - image[0], b - reference[0]), share);
    error += share * Square(a - b);
    energy += share * Square(b);
  }
  const auto [least, greatest] = std::minmax_element(reference, reference + count);
  const double range = static_cast<double>(*greatest) - *least;
  return { std::sqrt(error / energy),
           10.0 * std::log10(Square(range) / error),
           StructuralSimilarity(image, reference, size, range),
           centred.Covariance() / std::sqrt(centred.VarianceA() * centred.VarianceB()) };
}
} // namespace itk::pat
