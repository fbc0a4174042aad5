#include "trace/Carrier.h"

#include "core/Math.h"
#include "core/Refuse.h"

namespace itk::pat
{
namespace
{
/** Samples in a period of the highest frequency that the data can hold: two would do, and a third leaves room for the
 * filters that follow. */
constexpr double SamplesPerPeriod = 3.0;

/** No scanner keeps less than this share of its carrier frequency as its band. */
constexpr double NarrowestBand = 0.02;

/** A power of two, with enough zeros that the end of a trace does not ring into its start. */
std::size_t
PaddedLength(std::size_t samples)
{
  constexpr std::size_t Zeros = 64;
  std::size_t           length = 1;
  while (length < samples + Zeros)
  {
    length *= 2;
  }
  return length;
}
} // namespace

std::size_t
Carrier::Upsampling(double frequency, double rate)
{
  RequirePositive(frequency, "The demodulation frequency");
  RequirePositive(rate, "The sampling rate");
  if (rate < NarrowestBand * frequency)
  {
    Refuse("The demodulation frequency, ",
           frequency,
           " MHz, is far above the sampling rate of the IQ data, ",
           rate,
           " MHz. Check the units of both.");
  }
  return static_cast<std::size_t>(Ceil(SamplesPerPeriod * (frequency / rate + 0.5)));
}

Carrier::Carrier(double frequency, double rate, std::size_t samples)
  : m_Frequency(frequency)
  , m_Rate(rate)
  , m_Samples(samples)
  , m_Upsampling(Upsampling(frequency, rate))
  , m_Slow(PaddedLength(samples))
  , m_Fast(m_Upsampling * m_Slow.Length())
{}

void
Carrier::Restore(const float * real, const float * imaginary, std::size_t count, double start, float * traces) const
{
  const std::size_t slow = m_Slow.Length();
  const std::size_t fast = m_Fast.Length();
  const std::size_t samples = m_Upsampling * m_Samples;

  std::vector<ComplexFft::Value> carrier(samples);
  for (std::size_t n = 0; n < samples; ++n)
  {
    const double time = start + static_cast<double>(n) / (static_cast<double>(m_Upsampling) * m_Rate);
    carrier[n] = std::polar(1.0 / static_cast<double>(slow), 2.0 * Pi * m_Frequency * time);
  }

  ComplexFft::Buffer stored(slow);
  ComplexFft::Buffer spectrum(slow);
  ComplexFft::Buffer widened(fast);
  ComplexFft::Buffer smooth(fast);
  for (std::size_t trace = 0; trace < count; ++trace)
  {
    for (std::size_t n = 0; n < m_Samples; ++n)
    {
      stored[n] = { real[trace * m_Samples + n], imaginary[trace * m_Samples + n] };
    }
    m_Slow.Transform(stored, spectrum);
    // The frequencies go in with their signs turned, which makes the second transform the inverse one.
    for (std::size_t k = 0; k < slow / 2; ++k)
    {
      widened[(fast - k) % fast] = spectrum[k];
      widened[k + 1] = spectrum[slow - 1 - k];
    }
    widened[slow / 2] *= 0.5F; // the highest frequency has both signs
    widened[fast - slow / 2] = widened[slow / 2];
    m_Fast.Transform(widened, smooth);
    for (std::size_t n = 0; n < samples; ++n)
    {
      traces[trace * samples + n] = smooth[n].real() * carrier[n].real() - smooth[n].imag() * carrier[n].imag();
    }
  }
}
} // namespace itk::pat
