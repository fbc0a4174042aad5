// One-dimensional Fourier transforms of complex floats, through FFTW.
#pragma once

#include <complex>
#include <cstddef>
#include <memory>

namespace itk::pat
{
/** Planned once; any number of threads may apply it, each to buffers of its own. */
class ComplexFft
{
public:
  using Value = std::complex<float>;

  /** Zeroed values, aligned as FFTW likes them. */
  class Buffer
  {
  public:
    explicit Buffer(std::size_t length);

    Value &
    operator[](std::size_t n) const
    {
      return m_Values.get()[n];
    }

  private:
    std::unique_ptr<Value, void (*)(void *)> m_Values;
  };

  explicit ComplexFft(std::size_t length);

  [[nodiscard]] std::size_t
  Length() const
  {
    return m_Length;
  }

  /** output[k] = sum of input[j] exp(-2 pi i j k / length), into another buffer. Done twice, it gives the input in
   * reverse order, times the length. */
  void
  Transform(const Buffer & input, Buffer & output) const;

private:
  std::size_t           m_Length;
  std::shared_ptr<void> m_Plan;
};
} // namespace itk::pat
