#include "itkCustomBasis.h"

#include "core/Grids.h"
#include "core/Refuse.h"
#include "itk/Convert.h"

#include <algorithm>
#include <utility>

namespace itk
{
using namespace pat;

void
CustomBasis::SetFunction(std::function<double(const PointType &)> function, double supportRadius)
{
  RequirePositive(supportRadius, "The generator's support radius");
  m_Function = std::move(function);
  m_SupportRadius = supportRadius;
  m_Radial = false;
  m_Dimension = 0;
  this->Modified();
}

void
CustomBasis::SetRadialFunction(std::function<double(double)> function, double supportRadius)
{
  SetFunction(
    [profile = std::move(function), supportRadius](const PointType & point) {
      const double distance = Norm(ToVec3(point));
      return distance <= supportRadius ? profile(distance) : 0.0;
    },
    supportRadius);
  m_Radial = true;
}

void
CustomBasis::SetSamples(const std::vector<double> &        values,
                        const std::vector<SizeValueType> & size,
                        const std::vector<double> &        spacing)
{
  const auto dimension = static_cast<unsigned int>(size.size());
  if ((dimension != 2 && dimension != 3) || spacing.size() != dimension)
  {
    Refuse("A sampled generator needs a size and a spacing for each of 2 or 3 axes.");
  }
  Extent extent{ 1, 1, 1 };
  Vec3   half;
  for (unsigned int axis = 0; axis < dimension; ++axis)
  {
    RequirePositive(spacing[axis], "The spacing of a generator's samples");
    extent[axis] = size[axis];
    half[axis] = 0.5 * (static_cast<double>(size[axis]) - 1.0) * spacing[axis];
  }
  if (values.size() != Count(extent) || *std::min_element(size.begin(), size.end()) < 2)
  {
    Refuse("A sampled generator needs at least 2 samples along each axis, and a value for each: there are ",
           values.size(),
           " for ",
           Count(extent),
           ".");
  }
  const auto interpolate = [=](const PointType & point) {
    Extent first{};
    Vec3   fraction;
    for (unsigned int axis = 0; axis < dimension; ++axis)
    {
      if (std::abs(point[axis]) > half[axis])
      {
        return 0.0;
      }
      const double place = (point[axis] + half[axis]) / spacing[axis];
      first[axis] = std::min(static_cast<std::size_t>(place), extent[axis] - 2);
      fraction[axis] = place - static_cast<double>(first[axis]);
    }
    double sum = 0.0;
    ForEachIndex({ 2, 2, dimension - 1 }, [&](const Extent & i, std::size_t) {
      const auto share = [&](unsigned int axis) { return i[axis] == 1 ? fraction[axis] : 1.0 - fraction[axis]; };
      sum +=
        share(0) * share(1) * share(2) * values[Flatten({ first[0] + i[0], first[1] + i[1], first[2] + i[2] }, extent)];
    });
    return sum;
  };
  SetFunction(interpolate, *std::max_element(half.begin(), half.end()));
  m_Dimension = dimension;
}

void
CustomBasis::SetRadialSamples(const std::vector<double> & distances, const std::vector<double> & values)
{
  const auto disordered =
    std::adjacent_find(distances.begin(), distances.end(), [](double a, double b) { return !(a < b); });
  if (distances.size() < 2 || distances.size() != values.size() || distances[0] != 0.0 || disordered != distances.end())
  {
    Refuse("A radial generator needs a value for each of at least 2 distances, which ascend from 0.");
  }
  SetRadialFunction(
    [=](double distance) {
      const auto   above = std::upper_bound(distances.begin() + 1, distances.end() - 1, distance) - distances.begin();
      const double fraction = (distance - distances[above - 1]) / (distances[above] - distances[above - 1]);
      return (1.0 - fraction) * values[above - 1] + fraction * values[above];
    },
    distances.back());
}

double
CustomBasis::Evaluate(const PointType & point, unsigned int dimension) const
{
  if (!m_Function)
  {
    Refuse("The custom basis has no generator. Give it a function or samples.");
  }
  if (m_Dimension != 0 && m_Dimension != dimension)
  {
    Refuse("The generator is sampled in ", m_Dimension, "D, but the image is ", dimension, "D.");
  }
  if (std::max({ std::abs(point[0]), std::abs(point[1]), std::abs(point[2]) }) > m_SupportRadius)
  {
    return 0.0;
  }
  const double value = m_Function(point);
  if (!std::isfinite(value))
  {
    Refuse("The generator is ", value, " at ", point, ". It must be finite.");
  }
  return value;
}
} // namespace itk
