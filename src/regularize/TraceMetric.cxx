#include "regularize/TraceMetric.h"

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

/** For each frequency, with both signs and its neighbours. */
std::vector<double>
Powers(const TracePairs & pairs, Pixels & traces, const Workers & workers)
{
  // One thread adds them up, so that their order is fixed.
  Workers alone = workers;
  alone.count = 1;
  const auto          length = static_cast<Offset>(pairs.Length());
  std::vector<double> powers(length);
  pairs.Visit(
    traces,
    false,
    [&](std::size_t, const ComplexFft::Value * spectrum) {
      for (Offset k = 0; k < length; ++k)
      {
        powers[k] += Square<double>(spectrum[k].real()) + Square<double>(spectrum[k].imag());
      }
    },
    alone);
  const Offset        reach = Ceil(Smoothing * static_cast<double>(length));
  std::vector<double> smooth(length);
  for (Offset k = 0; k <= length / 2; ++k)
  {
    for (Offset other = k - reach; other <= k + reach; ++other)
    {
      smooth[k] += powers[(other + length) % length] + powers[(2 * length - other) % length];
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
                  bool                                                          writes,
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
      if (writes)
      {
        m_Fft.Transform(spectrum, line);
        for (std::size_t j = 0; j < m_Samples; ++j)
        {
          const ComplexFft::Value value = values[j == 0 ? 0 : length - j];
          first[j] = scale * value.real();
          second[j] = scale * value.imag();
        }
      }
    }
  });
}

Pixels
MeasureGains(const TracePairs & pairs, Pixels & before, Pixels & after, const Workers & workers)
{
  const std::vector<double> given = Powers(pairs, before, workers);
  const std::vector<double> made = Powers(pairs, after, workers);
  const double              floor = LeastPower * *std::max_element(given.begin(), given.end());
  Pixels                    gains(given.size());
  std::transform(made.begin(), made.end(), given.begin(), gains.begin(), [floor](double out, double in) {
    return static_cast<float>(std::sqrt(out / (in + floor)));
  });
  const auto least = static_cast<float>(LeastGain * *std::max_element(gains.begin(), gains.end()));
  std::transform(gains.begin(), gains.end(), gains.begin(), [least](float gain) { return std::max(gain, least); });
  return gains;
}
} // namespace itk::pat
