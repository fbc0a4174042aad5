#include "core/Sizes.h"

#include "core/Refuse.h"
#include "core/Text.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
Strides
DenseStrides(const Sizes & shape, std::size_t unit, bool firstAxisFastest)
{
  Strides strides(shape.size());
  for (std::size_t n = 0; n < shape.size(); ++n)
  {
    const std::size_t axis = firstAxisFastest ? n : shape.size() - 1 - n;
    strides[axis] = static_cast<std::ptrdiff_t>(unit);
    unit *= shape[axis];
  }
  return strides;
}

std::string
ShapeText(const Sizes & shape)
{
  std::vector<std::string> parts(shape.size());
  std::transform(shape.begin(), shape.end(), parts.begin(), [](std::size_t size) { return std::to_string(size); });
  return Join(parts, " x ");
}

double
ValueCount(const Sizes & shape)
{
  return std::accumulate(shape.begin(), shape.end(), 1.0, [](double count, std::size_t size) {
    return std::min(count * static_cast<double>(size), 1e100);
  });
}
} // namespace itk::pat
