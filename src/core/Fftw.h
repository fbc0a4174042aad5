// What every user of FFTW needs.
#pragma once

#include <array>
#include <cstddef>
#include <initializer_list>
#include <mutex>

namespace itk::pat
{
/** Held while plans are made or destroyed. It locks FFTW's planner, and has it plan for one thread whatever the host
 * program has asked of it: our workers are the only threads. It is defined among the ITK classes, because ITK may use
 * FFTW too. */
class FftwPlanning
{
public:
  FftwPlanning();
  FftwPlanning(const FftwPlanning &) = delete;
  FftwPlanning &
  operator=(const FftwPlanning &) = delete;
  ~FftwPlanning();

private:
  std::lock_guard<std::mutex> m_Guard;
  std::array<int, 2>          m_HostThreads; /**< In single and in double precision. */
};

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
