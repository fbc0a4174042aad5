// The guard of FFTW's planner, for Fft.cxx.
#pragma once

#include <array>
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
} // namespace itk::pat
