// Turns IQ data back into the traces that they were demodulated from.
#pragma once

#include "core/Fft.h"

#include <vector>

namespace itk::pat
{
/** The trace is Re(iq exp(2 pi i f t)). IQ data are sampled too slowly to hold that, so they are interpolated first. */
class Carrier
{
public:
  /** The factor by which the sampling rate rises. Both are in MHz. */
  static std::size_t
  Upsampling(double frequency, double rate);

  /** For IQ data of so many samples. */
  Carrier(double frequency, double rate, std::size_t samples);

  /** For traces in a row, whose first samples were taken `start` microseconds after the laser pulse. */
  void
  Restore(const float * real, const float * imaginary, std::size_t count, double start, float * traces) const;

private:
  double      m_Frequency;
  double      m_Rate;
  std::size_t m_Samples;
  std::size_t m_Upsampling;
  ComplexFft  m_Slow;
  ComplexFft  m_Fast;
};
} // namespace itk::pat
