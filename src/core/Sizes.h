// The shapes of arrays with any number of axes.
#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace itk::pat
{
using Sizes = std::vector<std::size_t>;

using Strides = std::vector<std::ptrdiff_t>;

/** The strides of an array without gaps, whose values are `unit` apart. */
Strides
DenseStrides(const Sizes & shape, std::size_t unit, bool firstAxisFastest);

std::string
ShapeText(const Sizes & shape);

/** The number of values, safe from overflow. */
double
ValueCount(const Sizes & shape);
} // namespace itk::pat
