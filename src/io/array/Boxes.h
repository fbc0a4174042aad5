// Walks and copies boxes of values with any number of axes.
#pragma once

#include "core/Sizes.h"
#include "itkPhotoacousticGrid.h"

#include <algorithm>
#include <type_traits>

namespace itk::pat
{
/** Of a box that is known to fit in memory. */
inline std::size_t
ValuesIn(const Sizes & size)
{
  return static_cast<std::size_t>(ValueCount(size));
}

inline std::ptrdiff_t
OffsetOf(const Sizes & index, const Strides & strides)
{
  std::ptrdiff_t offset = 0;
  for (std::size_t axis = 0; axis < index.size(); ++axis)
  {
    offset += static_cast<std::ptrdiff_t>(index[axis]) * strides[axis];
  }
  return offset;
}

/** The strides of a box without gaps whose axes lie in this order, from the slowest. */
inline Strides
OrderedStrides(const Sizes & size, const Sizes & order)
{
  Strides        strides(size.size());
  std::ptrdiff_t stride = 1;
  for (auto axis = order.rbegin(); axis != order.rend(); ++axis)
  {
    strides[*axis] = stride;
    stride *= static_cast<std::ptrdiff_t>(size[*axis]);
  }
  return strides;
}

/** Steps through a box, the last axis fastest. False after its end. */
inline bool
Advance(Sizes & index, const Sizes & first, const Sizes & end, const Sizes & step)
{
  for (std::size_t axis = index.size(); axis-- > 0;)
  {
    index[axis] += step[axis];
    if (index[axis] < end[axis])
    {
      return true;
    }
    index[axis] = first[axis];
  }
  return false;
}

inline std::size_t
LongestAxis(const Sizes & size)
{
  return std::max_element(size.begin(), size.end()) - size.begin();
}

/** Copies a box between two layouts, in runs along one axis. */
template <typename TFrom, typename TTo>
void
CopyBox(const Sizes &   size,
        std::size_t     along,
        const TFrom *   from,
        const Strides & fromStrides,
        TTo *           to,
        const Strides & toStrides)
{
  const Sizes zero(size.size());
  Sizes       step(size.size(), 1);
  step[along] = size[along];
  Sizes index = zero;
  do
  {
    const TFrom * source = from + OffsetOf(index, fromStrides);
    TTo *         target = to + OffsetOf(index, toStrides);
    for (std::ptrdiff_t i = 0; i < static_cast<std::ptrdiff_t>(size[along]); ++i)
    {
      const TFrom value = source[i * fromStrides[along]];
      target[i * toStrides[along]] = std::is_same_v<TTo, float> ? ToFloat(value) : value;
    }
  } while (Advance(index, zero, size, step));
}
} // namespace itk::pat
