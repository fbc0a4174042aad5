// Whether traces still hold the low frequencies that positive sources must send.
#pragma once

#include <cstddef>
#include <cstdint>

namespace itk::pat
{
enum class LowFrequencies : std::uint8_t
{
  Unknown, /**< Noise hides them, or there are no samples to judge by. */
  Present,
  Missing
};

/** Of traces [detector][time] without offsets. */
LowFrequencies
JudgeLowFrequencies(const float * traces, std::size_t detectors, std::size_t samples);
} // namespace itk::pat
