#pragma once

#include <cstddef>
#include <initializer_list>
#include <mutex>

namespace itk::pat
{
/** The lock that guards FFTW's planner. It is defined among the ITK classes, because ITK may use FFTW too. */
std::mutex &
FftwPlannerLock();

/** The least even length from n on that FFTW transforms quickly. */
inline std::size_t
FastLength(std::size_t n)
{
  for (std::size_t length = n < 2 ? 2 : n + n % 2;; length += 2)
  {
    std::size_t rest = length;
    for (const std::size_t prime : { 2, 3, 5, 7 })
    {
      while (rest % prime == 0)
      {
        rest /= prime;
      }
    }
    if (rest == 1)
    {
      return length;
    }
  }
}
} // namespace itk::pat
