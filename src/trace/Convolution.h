#pragma once

#include <complex>
#include <functional>
#include <memory>
#include <vector>

namespace itk::pat
{
/** Filters single traces through FFTW. Planned once; any number of threads may apply it. */
class Convolution
{
public:
  /** Traces are padded with zeros to at least `length`. The response is gain(cycles per sample) times the spectrum of
   * `kernel`, whose sample `zero` has no delay. */
  Convolution(std::size_t                           length,
              const std::function<double(double)> & gain,
              const std::vector<double> &           kernel = { 1.0 },
              std::size_t                           zero = 0);
  Convolution(const Convolution &) = delete;
  Convolution &
  operator=(const Convolution &) = delete;
  ~Convolution();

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
  struct Plans;
  std::size_t                      m_Length;
  std::vector<std::complex<float>> m_Response;
  std::unique_ptr<Plans>           m_Plans;
};
} // namespace itk::pat
