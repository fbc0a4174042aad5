// Fourier transforms, through FFTW. All plans are made here. ITK's wrappers exist only where it was built with FFTW,
// and overwrite the number of threads that the host program has set.
#pragma once

#include <complex>
#include <cstddef>
#include <cstdint>
#include <memory>

namespace itk::pat
{
/** The least even length from n on that FFTW transforms quickly. */
std::size_t
FastLength(std::size_t n);

/** None is scaled: there and back gives the input times the number of points. */
enum class FftKind : std::uint8_t
{
  Forward,  /**< output[k] = sum of input[j] exp(-2 pi i j k / length). Done twice, it reverses the order. */
  Back,     /**< With the other sign. */
  FromReal, /**< Forward, from reals to the frequencies up to length / 2. Either takes length / 2 + 1 Values. */
  ToReal    /**< Back from those. It spoils its input. */
};

/** Planned once; any number of threads may apply it, each to buffers of its own. */
template <typename TReal>
class FftPlan
{
public:
  using Value = std::complex<TReal>;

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

    [[nodiscard]] TReal *
    Reals() const
    {
      return reinterpret_cast<TReal *>(m_Values.get());
    }

  private:
    std::unique_ptr<Value, void (*)(void *)> m_Values;
  };

  /** The complex kinds transform each of so many `lines`, whose values are interleaved. The real kinds take them for
   * the rows of a plane, one after the other, and transform that in both directions. */
  explicit FftPlan(std::size_t length, FftKind kind = FftKind::Forward, std::size_t lines = 1);

  [[nodiscard]] std::size_t
  Length() const
  {
    return m_Length;
  }

  /** Into other memory: in place, FFTW takes five times as long to plan, and longer to run. Both are aligned as a
   * Buffer is, or to 64 bytes. */
  void
  Transform(Value * input, Value * output) const;

  void
  Transform(const Buffer & input, Buffer & output) const
  {
    Transform(&input[0], &output[0]);
  }

private:
  std::size_t           m_Length;
  FftKind               m_Kind;
  std::shared_ptr<void> m_Plan;
};

using ComplexFft = FftPlan<float>;
} // namespace itk::pat
