#include "method/Deconvolution.h"

#include "core/Refuse.h"
#include "trace/BandLimit.h"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace itk::pat
{
namespace
{
/** An image's power falls about as 1 / frequency^2, so the damping rises as frequency^2. It levels off below this share
 * of the band's centre, where measured traces hold drift, and where a nominal band is least true. */
constexpr double LevelBelow = 0.2;

/** Where a response is below this share of its greatest gain, its phase means nothing. */
constexpr double LeastGainWithPhase = 1e-3;

/** Room for a trace, and for the filter's ringing and delay. FFTW is fastest on lengths with many factors of two. */
std::size_t
PaddedLength(std::size_t samples, const Transducer & transducer)
{
  Transducer undelayed = transducer;
  undelayed.zeroDelaySample.reset();
  const Offset      delay = static_cast<Offset>(transducer.KernelZero()) - static_cast<Offset>(undelayed.KernelZero());
  const std::size_t least = samples + std::max<std::size_t>(samples / 4, 128) + 4 * std::abs(delay);
  for (std::size_t power = 32;; power *= 2)
  {
    for (const std::size_t factor : { 4, 5, 6, 7 })
    {
      if (factor * power >= least)
      {
        return factor * power;
      }
    }
  }
}

/** |h| at each frequency, but never quite zero. */
std::vector<double>
SoftMagnitudes(const Deconvolution::Filter & spectrum)
{
  std::vector<double> magnitudes(spectrum.size());
  std::transform(spectrum.begin(), spectrum.end(), magnitudes.begin(), [](auto value) { return std::abs(value); });
  const double least = LeastGainWithPhase * *std::max_element(magnitudes.begin(), magnitudes.end());
  std::transform(magnitudes.begin(), magnitudes.end(), magnitudes.begin(), [least](double value) {
    return std::hypot(value, least);
  });
  return magnitudes;
}

/** Reflects an index at both ends of a trace, as often as it takes. */
std::size_t
Reflected(std::size_t index, std::size_t count)
{
  const std::size_t place = index % (2 * count - 2);
  return place < count ? place : 2 * count - 2 - place;
}
} // namespace

Deconvolution::Deconvolution(const Acquisition & acquisition)
  : m_Traces(acquisition.surface.positions.size())
  , m_Path(acquisition.Path())
  , m_Transducer(acquisition.transducer)
  , m_Rate(1.0 / acquisition.time.step)
  , m_Fft(PaddedLength(m_Path.count, m_Transducer))
{
  const std::size_t         length = m_Fft.Length();
  const std::vector<double> kernel = m_Transducer.Kernel();
  const std::size_t         shift = length - m_Transducer.KernelZero() % length;
  ComplexFft::Buffer        samples(length);
  ComplexFft::Buffer        spectrum(length);
  for (std::size_t j = 0; j < kernel.size(); ++j)
  {
    samples[(j + shift) % length] += static_cast<float>(kernel[j]);
  }
  m_Fft.Transform(samples, spectrum);

  double moment = 0.0;
  for (std::size_t k = 0; k <= length / 2; ++k)
  {
    m_Kernel.emplace_back(spectrum[k]);
    m_Response.push_back(m_Kernel[k] *
                         m_Transducer.BandGain(m_Rate * static_cast<double>(k) / static_cast<double>(length)));
    m_Power.push_back(std::norm(m_Response[k]));
    moment += static_cast<double>(k) * m_Power[k];
  }
  m_GreatestPower = *std::max_element(m_Power.begin(), m_Power.end());
  if (!(m_GreatestPower > 1e-60 && std::isfinite(m_GreatestPower)))
  {
    Refuse("The transducer's response cannot be undone: its greatest gain is ",
           std::sqrt(m_GreatestPower),
           ". Check its bandwidth, and the scale of its impulse response.");
  }
  const double centre = std::max(moment / std::accumulate(m_Power.begin(), m_Power.end(), 0.0), 1.0);
  for (std::size_t k = 0; k < m_Power.size(); ++k)
  {
    m_Power[k] /= m_GreatestPower;
    m_DampingShape.push_back((Square(static_cast<double>(k) / centre) + Square(LevelBelow)) /
                             (1.0 + Square(LevelBelow)));
  }

  const std::size_t gap = length - m_Path.count;
  for (std::size_t j = 0; j < gap; ++j)
  {
    // The fade takes the gap's middle half, so that each end first goes on as its own mirror image.
    const double along = 2.0 * (static_cast<double>(j) + 0.5) / static_cast<double>(gap) - 0.5;
    m_Fade.push_back(static_cast<float>(Rise(along)));
  }
}

auto
Deconvolution::Wiener(double damping) const -> Filter
{
  Filter filter(m_Response.size());
  for (std::size_t k = 0; k < filter.size(); ++k)
  {
    filter[k] = std::conj(m_Response[k]) / (m_GreatestPower * (m_Power[k] + damping * m_DampingShape[k]));
  }
  return filter;
}

auto
Deconvolution::PhaseOnly() const -> Filter
{
  Filter filter(m_Kernel.size());
  std::transform(m_Kernel.begin(),
                 m_Kernel.end(),
                 SoftMagnitudes(m_Kernel).begin(),
                 filter.begin(),
                 [](auto value, double magnitude) { return std::conj(value) / magnitude; });
  return filter;
}

std::function<double(double)>
Deconvolution::GainLeft() const
{
  std::vector<double> gains = SoftMagnitudes(m_Kernel);
  std::transform(m_Kernel.begin(), m_Kernel.end(), gains.begin(), gains.begin(), [](auto value, double magnitude) {
    return std::norm(value) / magnitude;
  });
  return [gains, transducer = m_Transducer, rate = m_Rate, step = m_Path.step](double wavenumber) {
    // Beyond the Nyquist limit there is only the mirror image that reading the samples lets through.
    const double share = wavenumber * step / Pi;
    const double folded = std::max(std::min(share, 2.0 - share), 0.0);
    return Interpolate(gains, folded) * transducer.BandGain(0.5 * rate * folded) * LowPass(share);
  };
}

void
Deconvolution::Apply(const Filter & filter, const float * traces, float * filtered, const Workers & workers) const
{
  // The filter is real in time, so one complex transform serves two traces: its real and its imaginary part.
  const std::size_t              length = m_Fft.Length();
  const std::size_t              count = m_Path.count;
  std::vector<ComplexFft::Value> factors(length);
  for (std::size_t k = 0; k < filter.size(); ++k)
  {
    const std::size_t       opposite = (length - k) % length;
    const ComplexFft::Value factor(filter[k] / static_cast<double>(length));
    factors[opposite] = std::conj(factor);
    factors[k] = k == opposite ? factor.real() : factor;
  }
  std::vector<std::size_t> mirror(m_Fade.size()); // the samples that follow the trace's start, going outwards
  for (std::size_t j = 0; j < mirror.size(); ++j)
  {
    mirror[j] = Reflected(j + 1, count);
  }

  constexpr std::size_t TracesPerTask = 32;
  workers.For(DivideUp(m_Traces, TracesPerTask), [&](std::size_t task, unsigned) {
    ComplexFft::Buffer samples(length);
    ComplexFft::Buffer spectrum(length);
    auto *             pairs = samples.Reals();
    auto *             parts = spectrum.Reals();
    for (std::size_t i = task * TracesPerTask; i < std::min((task + 1) * TracesPerTask, m_Traces); i += 2)
    {
      const std::size_t first = i * count;
      const std::size_t second = std::min(i + 1, m_Traces - 1) * count;
      for (std::size_t j = 0; j < count; ++j)
      {
        pairs[2 * j] = traces[first + j];
        pairs[2 * j + 1] = traces[second + j];
      }
      // Zeros would make a trace that does not end at zero jump, and the filter ring.
      for (std::size_t j = 0; j < mirror.size(); ++j)
      {
        const ComplexFft::Value afterEnd = samples[count - 1 - mirror[j]];
        samples[count + j] = afterEnd + m_Fade[j] * (samples[mirror[mirror.size() - 1 - j]] - afterEnd);
      }
      m_Fft.Transform(samples, spectrum);
      // The conjugate makes the second transform an inverse one. Written out, the product is vectorised.
      for (std::size_t k = 0; k < length; ++k)
      {
        const float real = parts[2 * k] * factors[k].real() - parts[2 * k + 1] * factors[k].imag();
        parts[2 * k + 1] = -(parts[2 * k] * factors[k].imag() + parts[2 * k + 1] * factors[k].real());
        parts[2 * k] = real;
      }
      m_Fft.Transform(spectrum, samples);
      for (std::size_t j = 0; j < count; ++j)
      {
        filtered[second + j] = -pairs[2 * j + 1];
        filtered[first + j] = pairs[2 * j];
      }
    }
  });
}
} // namespace itk::pat
