#include "fourier/Harmonics.h"

// With w(j) = exp(-i phi j^2 / 2), exp(-i phi m n) = w(m) w(n) conj w(m - n): a sum over either index is a convolution.
namespace itk::pat
{
namespace
{
using Pair = Harmonics::Pair;

/** A period may miss a whole number of steps by this share of one: no point is then further from where it is taken. */
constexpr double StepTolerance = 1e-3;

/** In nanoseconds: for each value of an FFT and each of its log2(length) passes, for each harmonic or point besides,
 * and for each value that meets a chirp. */
constexpr double PerButterfly = 0.3;
constexpr double PerValue = 1.6;
constexpr double PerChirpValue = 1.5;

std::size_t
ChirpLength(std::size_t points, std::size_t harmonics)
{
  return FastLength(points + 2 * harmonics);
}

/** Without the checks for infinities that std::complex makes. */
Pair
Product(const Pair & a, const Pair & b)
{
  return { a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real() };
}

/** The spectrum of conj w at the lags from `first` to `last`, over the length, which two transforms multiply by. */
std::vector<Pair>
ChirpSpectrum(const std::vector<Pair> & chirp, Offset first, Offset last, const ComplexFft & fft)
{
  const auto         length = static_cast<Offset>(fft.Length());
  ComplexFft::Buffer lags(length);
  ComplexFft::Buffer spectrum(length);
  for (Offset lag = first; lag <= last; ++lag)
  {
    lags[(lag + length) % length] = std::conj(chirp[std::abs(lag)]) / static_cast<float>(length);
  }
  fft.Transform(lags, spectrum);
  return { &spectrum[0], &spectrum[0] + length };
}

std::size_t
FftLength(const SampleTimes & points, double period, std::size_t harmonics)
{
  const std::size_t whole = Harmonics::WholeSteps(points, period);
  return whole > 0 ? whole : ChirpLength(points.count, harmonics);
}
} // namespace

std::size_t
Harmonics::WholeSteps(const SampleTimes & points, double period)
{
  if (points.count == 1)
  {
    return 1;
  }
  constexpr double MostSteps = 1e8;
  const double     steps = std::round(period / points.step);
  const bool       whole = steps < MostSteps && std::abs(period / points.step - steps) < StepTolerance;
  const auto       length = static_cast<std::size_t>(whole ? steps : 0.0);
  return whole && length >= points.count && FastLength(2 * length) == 2 * length ? length : 0;
}

double
Harmonics::Time(const SampleTimes & points, double period, double harmonics)
{
  const auto   count = static_cast<double>(points.count);
  const auto   whole = static_cast<double>(WholeSteps(points, period));
  const double length = whole > 0.0 ? whole : count + 2.0 * harmonics;
  const double fft = PerButterfly * length * std::log2(length);
  return PerValue * (count + harmonics) + (whole > 0.0 ? fft : 2.0 * (fft + PerChirpValue * length));
}

Harmonics::Harmonics(const SampleTimes & points, double period, const std::vector<double> & factors)
  : m_Points(points.count)
  , m_Fft(FftLength(points, period, factors.size()))
  , m_Turns(factors.size())
{
  const std::size_t length = m_Fft.Length();
  for (std::size_t m = 0; m < factors.size(); ++m)
  {
    const double angle = 2.0 * Pi * static_cast<double>(m) * points.start / period;
    m_Turns[m] = { static_cast<float>(0.5 * factors[m] * std::cos(angle)),
                   static_cast<float>(0.5 * factors[m] * std::sin(angle)),
                   static_cast<std::uint32_t>(m % length),
                   static_cast<std::uint32_t>((length - m % length) % length) };
  }
  if (WholeSteps(points, period) > 0)
  {
    return;
  }
  m_Chirp.resize(m_Points + factors.size());
  for (std::size_t j = 0; j < m_Chirp.size(); ++j)
  {
    m_Chirp[j] = std::polar(1.0, -Pi * points.step / period * Square(static_cast<double>(j)));
  }
  const auto highest = static_cast<Offset>(factors.size()) - 1;
  const auto last = static_cast<Offset>(m_Points) - 1;
  m_ToSpectrum = ChirpSpectrum(m_Chirp, -highest - last, highest, m_Fft);
  m_ToValues = ChirpSpectrum(m_Chirp, -highest, highest + last, m_Fft);
}

void
Harmonics::Convolve(const std::vector<Pair> & spectrum, Scratch & scratch) const
{
  m_Fft.Transform(scratch.input, scratch.output);
  std::transform(spectrum.begin(), spectrum.end(), &scratch.output[0], &scratch.output[0], Product);
  m_Fft.Transform(scratch.output, scratch.input);
}

const Pair *
Harmonics::ToSpectrum(std::size_t count, Scratch & scratch) const
{
  Pair * const input = &scratch.input[0];
  Pair * const output = &scratch.output[0];
  if (m_Chirp.empty())
  {
    m_Fft.Transform(scratch.input, scratch.output);
    return output;
  }
  std::transform(input, input + m_Points, m_Chirp.begin(), input, Product);
  Convolve(m_ToSpectrum, scratch);
  for (std::size_t m = 0; m < count; ++m)
  {
    output[m_Turns[m].up] = Product(input[m_Turns[m].down], m_Chirp[m]);
    output[m_Turns[m].down] = Product(input[m_Turns[m].up], m_Chirp[m]);
  }
  return output;
}

const Pair *
Harmonics::ToValues(std::size_t count, Scratch & scratch) const
{
  Pair * const input = &scratch.input[0];
  Pair * const output = &scratch.output[0];
  if (m_Chirp.empty())
  {
    m_Fft.Transform(scratch.input, scratch.output);
    return output;
  }
  for (std::size_t m = 1; m < count; ++m)
  {
    input[m_Turns[m].up] = Product(input[m_Turns[m].up], m_Chirp[m]);
    input[m_Turns[m].down] = Product(input[m_Turns[m].down], m_Chirp[m]);
  }
  Convolve(m_ToValues, scratch);
  output[0] = input[0];
  for (std::size_t n = 1; n < m_Points; ++n)
  {
    output[n] = Product(input[m_Fft.Length() - n], m_Chirp[n]);
  }
  return output;
}
} // namespace itk::pat
