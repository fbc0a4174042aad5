// Medians and quantiles. Each is one of the values, of which there must be some. Those that take a range reorder it.
#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

namespace itk::pat
{
/** The median of |x| for normal noise of deviation 1. */
constexpr double MedianSizeOfNoise = 0.6745;

/** The value that a sort would put at this index. */
template <typename TIterator>
auto
OfRank(TIterator first, TIterator last, std::size_t rank)
{
  const TIterator place = first + static_cast<std::ptrdiff_t>(rank);
  std::nth_element(first, place, last);
  return *place;
}

/** The value at this share of the way from the least to the greatest. Between two, it is the lower. */
template <typename TIterator>
auto
Quantile(TIterator first, TIterator last, double share)
{
  return OfRank(first, last, static_cast<std::size_t>(share * static_cast<double>(last - first - 1)));
}

template <typename TValue>
TValue
Quantile(std::vector<TValue> values, double share)
{
  return Quantile(values.begin(), values.end(), share);
}

/** Between two, it is the upper, so that a half of zeros, as dead channels give, does not make it zero. */
template <typename TIterator>
auto
Median(TIterator first, TIterator last)
{
  return OfRank(first, last, (last - first) / 2);
}

template <typename TValue>
TValue
Median(std::vector<TValue> values)
{
  return Median(values.begin(), values.end());
}
} // namespace itk::pat
