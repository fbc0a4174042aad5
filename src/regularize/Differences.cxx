#include "regularize/Differences.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
namespace
{
/** Writes or adds sum of weights[n] input[x + offsets[n]] to output[x], with the number of taps known to the compiler.
 */
template <std::size_t VTaps, bool VAdds>
void
Filter(const float *         input,
       std::array<Offset, 4> offsets,
       std::array<float, 4>  weights,
       std::size_t           count,
       float *               output)
{
  for (Offset x = 0; x < static_cast<Offset>(count); ++x)
  {
    float sum = weights[0] * input[x + offsets[0]];
    for (std::size_t n = 1; n < VTaps; ++n)
    {
      sum += weights[n] * input[x + offsets[n]];
    }
    output[x] = VAdds ? output[x] + sum : sum;
  }
}

template <bool VAdds>
constexpr std::array FilterOfTaps{ Filter<2, VAdds>, Filter<3, VAdds>, Filter<4, VAdds> };

/** An axis with more than one point. */
struct Axis
{
  Offset stride;
  float  scale; /**< The smallest spacing over this one's. */
  Extent unit;
};

std::vector<Axis>
AxesOf(const Grid & grid)
{
  std::vector<Axis> axes;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    Extent unit{};
    unit[axis] = 1;
    if (grid.size[axis] > 1)
    {
      axes.push_back({ static_cast<Offset>(Flatten(unit, grid.size)),
                       static_cast<float>(SpacingRange(grid).low / grid.spacing[axis]),
                       unit });
    }
  }
  return axes;
}

Extent
Sum(const Extent & a, const Extent & b)
{
  return { a[0] + b[0], a[1] + b[1], a[2] + b[2] };
}
} // namespace

void
Difference::AlongRow(const float * image, const Extent & size, std::size_t row, float * differences) const
{
  const Extent at{ lead[0], row % size[1], row / size[1] };
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    if (at[axis] < lead[axis] || at[axis] - lead[axis] + span[axis] >= size[axis])
    {
      std::fill_n(differences, size[0], 0.0F);
      return;
    }
  }
  const std::size_t count = size[0] - span[0];
  const float *     first = image + (Flatten(at, size) - Flatten(lead, size));
  std::fill_n(differences, lead[0], 0.0F);
  FilterOfTaps<false>[taps - 2](first, offsets, weights, count, differences + lead[0]);
  std::fill(differences + lead[0] + count, differences + size[0], 0.0F);
}

void
Difference::SubtractTransposed(const float * field, const Extent & size, float * row) const
{
  std::array<Offset, 4> back{};
  std::array<float, 4>  negated{};
  for (std::size_t n = 0; n < taps; ++n)
  {
    back[n] = static_cast<Offset>(Flatten(lead, size)) - offsets[n];
    negated[n] = -weights[n];
  }
  FilterOfTaps<true>[taps - 2](field, back, negated, size[0], row);
}

std::vector<Difference>
GradientOn(const Grid & grid)
{
  std::vector<Difference> components;
  for (const auto & [stride, scale, unit] : AxesOf(grid))
  {
    components.push_back({ 2, { 0, stride }, { -scale, scale }, unit, {} });
  }
  return components;
}

std::vector<Difference>
HessianOn(const Grid & grid)
{
  const std::vector<Axis> axes = AxesOf(grid);
  std::vector<Difference> components;
  for (auto a = axes.begin(); a != axes.end(); ++a)
  {
    const float pure = Square(a->scale);
    components.push_back(
      { 3, { 0, a->stride, 2 * a->stride }, { pure, -2.0F * pure, pure }, Sum(a->unit, a->unit), a->unit });
    for (auto b = a + 1; b != axes.end(); ++b)
    {
      const float mixed = std::sqrt(2.0F) * a->scale * b->scale;
      components.push_back({ 4,
                             { 0, a->stride, b->stride, a->stride + b->stride },
                             { mixed, -mixed, -mixed, mixed },
                             Sum(a->unit, b->unit),
                             {} });
    }
  }
  return components;
}

float
SquaredNorm(const std::vector<Difference> & components)
{
  // A chequerboard meets every weight with its own sign.
  float bound = 0.0F;
  for (const Difference & component : components)
  {
    float gain = 0.0F;
    for (const float weight : component.weights)
    {
      gain += std::abs(weight);
    }
    bound += Square(gain);
  }
  return bound;
}
} // namespace itk::pat
