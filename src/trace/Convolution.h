// Filters single traces by their spectra.
#pragma once

#include "core/Fft.h"

#include <functional>
#include <vector>

namespace itk::pat
{
/** Planned once; any number of threads may apply it. */
class Convolution
{
public:
  /** Traces are padded with zeros to at least `length`. The response is gain(cycles per sample) times the spectrum of
   * `kernel`, whose sample `zero` has no delay. */
  Convolution(std::size_t                           length,
              const std::function<double(double)> & gain,
              const std::vector<double> &           kernel = { 1.0 },
              std::size_t                           zero = 0);

  /** Samples that lie at offset ... offset + count - 1 of the padded trace. */
  struct Window
  {
    std::size_t offset;
    std::size_t count;
  };

  /** Input and output may be the same memory. */
  void
  Apply(const float * input, const Window & from, float * output, const Window & to, bool transposed) const;

private:
  FftPlan<float>                   m_Forward;
  FftPlan<float>                   m_Back;
  std::vector<std::complex<float>> m_Response;
};
} // namespace itk::pat
