// Noise for simulated data.
#pragma once

#include <cstddef>
#include <cstdint>

namespace itk::pat
{
/** Adds white Gaussian noise whose norm is `ratio` times that of the values. */
void
AddNoise(float * values, std::size_t count, double ratio, std::uint64_t seed);
} // namespace itk::pat
