// Between values at evenly spaced points and the cosines and sines of a period, two real lines at a time.
#pragma once

#include "core/Fft.h"
#include "core/Math.h"
#include "itkPhotoacousticGrid.h"
#include <cstdint>

namespace itk::pat
{
/** Harmonic m has the wavenumber 2 pi m / period, and may lie beyond the points' Nyquist limit. If the period is a
 * whole number of steps, a line takes one FFT. Else it takes the two of Bluestein's chirp transform. Planned once; any
 * number of threads may apply it, each with scratch of its own. */
class Harmonics
{
public:
  /** The values of two lines at one point. Only real factors are applied to it, so the lines never mix. */
  using Pair = ComplexFft::Value;

  struct Wave
  {
    Pair cosine;
    Pair sine;
  };

  struct Scratch
  {
    explicit Scratch(const Harmonics & harmonics)
      : input(harmonics.m_Fft.Length())
      , output(harmonics.m_Fft.Length())
    {}
    ComplexFft::Buffer input;
    ComplexFft::Buffer output;
  };

  /** There is one harmonic for each factor. The points must not span more than the period. */
  Harmonics(const SampleTimes & points, double period, const std::vector<double> & factors);

  /** The length of the one FFT, or 0 where it takes the chirp transform. */
  static std::size_t
  WholeSteps(const SampleTimes & points, double period);

  /** The nanoseconds that a line takes, roughly. */
  static double
  Time(const SampleTimes & points, double period, double harmonics);

  /** Calls store(m, wave) for m < count, with factor_m sum_n load(n) (cos, sin)(wavenumber_m x_n). */
  template <typename TLoad, typename TStore>
  void
  Analyze(const TLoad & load, std::size_t count, const TStore & store, Scratch & scratch) const
  {
    const std::size_t length = m_Fft.Length();
    if (length == 1)
    {
      const Pair value = 2.0F * load(0);
      for (std::size_t m = 0; m < count; ++m)
      {
        store(m, Wave{ m_Turns[m].cosine * value, m_Turns[m].sine * value });
      }
      return;
    }
    Pair * const input = &scratch.input[0];
    for (std::size_t n = 0; n < m_Points; ++n)
    {
      input[n] = load(n);
    }
    std::fill(input + m_Points, input + length, Pair());
    const Pair * const spectrum = ToSpectrum(count, scratch);
    for (std::size_t m = 0; m < count; ++m)
    {
      // The sums with exp(-i k x) and with exp(i k x) give those with the cosine and the sine.
      const Turn & turn = m_Turns[m];
      const Pair   cosine = spectrum[turn.up] + spectrum[turn.down];
      const Pair   sine = TimesI(spectrum[turn.up] - spectrum[turn.down]);
      store(m, Wave{ turn.cosine * cosine - turn.sine * sine, turn.sine * cosine + turn.cosine * sine });
    }
  }

  /** The transpose: calls store(n, value) for every point, with the sum of the waves load(m) for m < count. */
  template <typename TLoad, typename TStore>
  void
  Synthesize(const TLoad & load, std::size_t count, const TStore & store, Scratch & scratch) const
  {
    const std::size_t length = m_Fft.Length();
    Pair * const      input = &scratch.input[0];
    std::fill_n(input, length, Pair());
    for (std::size_t m = 0; m < count; ++m)
    {
      const Turn & turn = m_Turns[m];
      const Wave   wave = load(m);
      const Pair   cosine = turn.cosine * wave.cosine + turn.sine * wave.sine;
      const Pair   sine = TimesI(turn.cosine * wave.sine - turn.sine * wave.cosine);
      input[turn.up] += cosine + sine;
      input[turn.down] += cosine - sine;
    }
    const Pair * const values = length == 1 ? input : ToValues(count, scratch);
    for (std::size_t n = 0; n < m_Points; ++n)
    {
      store(n, values[n]);
    }
  }

private:
  /** Moves a harmonic's origin to the first point, and holds half its factor. It lies in two bins of the FFT. */
  struct Turn
  {
    float         cosine;
    float         sine;
    std::uint32_t up;
    std::uint32_t down;
  };

  static Pair
  TimesI(const Pair & value)
  {
    return { -value.imag(), value.real() };
  }

  /** Each transforms scratch.input, and gives the result. */
  const Pair *
  ToSpectrum(std::size_t count, Scratch & scratch) const;
  const Pair *
  ToValues(std::size_t count, Scratch & scratch) const;

  /** Convolves scratch.input with the chirp whose spectrum is given, and leaves the result there in reverse order. */
  void
  Convolve(const std::vector<Pair> & spectrum, Scratch & scratch) const;

  std::size_t       m_Points;
  ComplexFft        m_Fft;
  std::vector<Turn> m_Turns;

  /** These are empty if one FFT serves. */
  std::vector<Pair> m_Chirp;
  std::vector<Pair> m_ToSpectrum;
  std::vector<Pair> m_ToValues;
};
} // namespace itk::pat
