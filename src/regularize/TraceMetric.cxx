#include "regularize/TraceMetric.h"

#include "acquisition/TraceFacts.h"

namespace itk::pat
{
namespace
{
/** The powers are averaged over this share of all frequencies to either side. */
constexpr double Smoothing = 0.008;

/** Below this share of its peak, the noise's power says nothing. */
constexpr double LeastPower = 1e-4;

/** No frequency takes steps that are longer than the loudest one's by more than the inverse of this. */
constexpr double LeastGain = 0.01;

/** For each frequency, of either sign, with its neighbours. */
Powers
SmoothPowers(const Sinogram & sinogram, Offset length)
{
  const Powers powers = MeanPower(sinogram.Probes(sinogram.channels), sinogram.time.count, 0.0, length);
  const Offset reach = Ceil(Smoothing * static_cast<double>(length));
  Powers       smooth(length);
  for (Offset k = 0; k <= length / 2; ++k)
  {
    for (Offset other = k - reach; other <= k + reach; ++other)
    {
      smooth[k] += powers[std::min(std::abs(other), length - other)];
    }
    smooth[(length - k) % length] = smooth[k];
  }
  return smooth;
}
} // namespace

TracePairs::TracePairs(std::size_t traces, std::size_t samples)
  : m_Traces(traces)
  , m_Samples(samples)
  , m_Fft(FastLength(samples))
{}

void
TracePairs::Visit(Pixels &                                                      traces,
                  const std::function<void(std::size_t, ComplexFft::Value *)> & visit,
                  const Workers &                                               workers) const
{
  constexpr std::size_t PairsPerTask = 8;
  const std::size_t     length = Length();
  const auto            scale = static_cast<float>(1.0 / std::sqrt(static_cast<double>(length)));
  workers.For(DivideUp(Count(), PairsPerTask), [&](std::size_t task, unsigned) {
    ComplexFft::Buffer line(length);
    ComplexFft::Buffer spectrum(length);
    Pixels             nobody(m_Samples); // the partner of a last trace that is alone
    for (std::size_t pair = task * PairsPerTask; pair < std::min((task + 1) * PairsPerTask, Count()); ++pair)
    {
      float *             first = &traces[2 * pair * m_Samples];
      float *             second = 2 * pair + 1 < m_Traces ? first + m_Samples : nobody.data();
      ComplexFft::Value * values = &line[0];
      for (std::size_t j = 0; j < m_Samples; ++j)
      {
        values[j] = { scale * first[j], scale * second[j] };
      }
      std::fill(values + m_Samples, values + length, ComplexFft::Value());
      m_Fft.Transform(line, spectrum);
      visit(pair, &spectrum[0]);
      m_Fft.Transform(spectrum, line);
      for (std::size_t j = 0; j < m_Samples; ++j)
      {
        const ComplexFft::Value value = values[j == 0 ? 0 : length - j];
        first[j] = scale * value.real();
        second[j] = scale * value.imag();
      }
    }
  });
}

Pixels
TracePairs::MeasureGains(const Pixels & before, const Pixels & after) const
{
  const SampleTimes time{ 0.0, 1.0, m_Samples };
  const Powers      given = SmoothPowers({ before.data(), m_Traces, time }, static_cast<Offset>(Length()));
  const Powers      made = SmoothPowers({ after.data(), m_Traces, time }, static_cast<Offset>(Length()));
  const double      floor = LeastPower * *std::max_element(given.begin(), given.end());
  Pixels            gains(given.size());
  std::transform(made.begin(), made.end(), given.begin(), gains.begin(), [floor](double out, double in) {
    return static_cast<float>(std::sqrt(out / (in + floor)));
  });
  const auto least = static_cast<float>(LeastGain * *std::max_element(gains.begin(), gains.end()));
  std::transform(gains.begin(), gains.end(), gains.begin(), [least](float gain) { return std::max(gain, least); });
  return gains;
}
} // namespace itk::pat
