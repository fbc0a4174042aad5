#include "trace/Attenuation.h"

#include "core/Fft.h"
#include "core/Memory.h"

#include <hwy/aligned_allocator.h>

#include <complex>

namespace itk::pat
{
namespace
{
using Complex = std::complex<double>;

/** 1 dB/cm is ln(10) / 200 nepers in each mm. */
constexpr double NepersPerMillimetre = 0.011512925464970229;

/** A pulse's tail falls as a power of time. Beyond this many samples it holds a few thousandths of the longest waves.
 */
constexpr Offset TailSamples = 384;

/** Frequencies that have kept less than this do not count where the reach of the dispersion is judged. */
constexpr double Faint = 1e-3;

/** The wave's exponent for each mm, at a frequency in MHz: the loss, and the phase that it lags by. */
Complex
Exponent(const PowerLaw & law, double f)
{
  constexpr double NearlyOne = 1e-6; // the tangent's pole and the bracket's zero meet at a power of 1
  if (f <= 0.0)
  {
    return law.power == 0.0 ? NepersPerMillimetre * law.coefficient : 0.0;
  }
  const double y = law.power;
  const double f0 = law.referenceFrequency;
  const double loss = std::pow(f, y);
  const double lag = std::abs(y - 1.0) < NearlyOne && f0 > 0.0
                       ? -2.0 / Pi * f * std::log(f / f0)
                       : std::tan(0.5 * Pi * y) * (loss - f * std::pow(f0, y - 1.0));
  return NepersPerMillimetre * law.coefficient * Complex(loss, lag);
}

/** The number of samples on either side of a pulse that the longest path moves or spreads it to. */
Offset
Reach(const PowerLaw & law, double rate, double longest, Offset rows)
{
  constexpr int Probes = 256;
  const double  step = 0.5 * rate / Probes;
  double        farthest = 0.0;
  for (int n = 0; n < Probes && std::exp(-longest * Exponent(law, n * step).real()) > Faint; ++n)
  {
    const double groupDelay =
      longest * std::abs(Exponent(law, (n + 1) * step) - Exponent(law, n * step)) / (2.0 * Pi * step);
    farthest = std::max(farthest, groupDelay * rate);
  }
  return std::min(TailSamples + Ceil(std::min(2.0 * farthest, static_cast<double>(rows))), rows);
}

/** The impulse responses of the filters at growing depths, one after the other. */
class Kernels
{
public:
  /** With a damping above 0, those of the inverse. */
  Kernels(const Attenuation::Setting & setting, Offset reach, const Attenuation::Damping & damping)
    : m_Reach(reach)
    , m_Length(FastLength(4 * reach))
    , m_Fft(m_Length, FftKind::ToReal)
    , m_Passed(m_Length / 2 + 1, 1.0)
    , m_Spectrum(m_Passed.size())
    , m_Kernel(m_Passed.size())
  {
    const double bin = setting.soundSpeed / setting.path.step / static_cast<double>(m_Length);
    for (std::size_t k = 0; k < m_Passed.size(); ++k)
    {
      const double f = bin * static_cast<double>(k);
      m_Damping.push_back(damping.At(f));
      m_Step.push_back(std::exp(-setting.path.step * Exponent(setting.law, f)));
      // The loss makes the wavenumber complex, and inverting its transform takes the derivative of that.
      const Complex slope = (Exponent(setting.law, f + 0.5 * bin) - Exponent(setting.law, f - 0.5 * bin)) / bin;
      m_Jacobian.push_back(k == 0 ? 1.0 : 1.0 - Complex(0.0, setting.soundSpeed / (2.0 * Pi)) * slope);
    }
    // Cut off hard, the ripple of the highest frequencies would leak into all others.
    for (Offset lag = -reach; lag <= reach; ++lag)
    {
      const double late =
        std::max(2.0 * std::abs(static_cast<double>(lag) / static_cast<double>(reach + 1)) - 1.0, 0.0);
      m_Window.push_back(static_cast<float>(Square(std::cos(0.5 * Pi * late)) / static_cast<double>(m_Length)));
    }
  }

  /** How much of a sample at a depth, in samples, goes to the one `lag` later; for the inverse, how much it takes from
   * that one. The depths must not fall from one call to the next. */
  double
  At(Offset depth, Offset lag)
  {
    if (depth <= 0)
    {
      return lag == 0 ? 1.0 : 0.0;
    }
    if (depth != m_Depth)
    {
      MoveTo(depth);
    }
    return m_Window[lag + m_Reach] * m_Kernel.Reals()[lag >= 0 ? lag : lag + static_cast<Offset>(m_Length)];
  }

private:
  void
  MoveTo(Offset depth)
  {
    constexpr double Gone = 1e-24; // in energy; it keeps the products off subnormal numbers
    for (std::size_t k = 0; k < m_Passed.size(); ++k)
    {
      Complex & passed = m_Passed[k];
      passed *= depth - m_Depth == 1 ? m_Step[k] : std::pow(m_Step[k], static_cast<double>(depth - m_Depth));
      const double energy = passed.real() * passed.real() + passed.imag() * passed.imag();
      passed = energy > Gone ? passed : 0.0;
      m_Spectrum[k] = std::complex<float>(m_Damping[k] > 0.0 ? passed * std::conj(m_Jacobian[k]) *
                                                                 ((1.0 + m_Damping[k]) / (energy + m_Damping[k]))
                                                             : passed);
    }
    m_Depth = depth;
    m_Fft.Transform(m_Spectrum, m_Kernel);
  }

  Offset                 m_Reach;
  std::size_t            m_Length;
  FftPlan<float>         m_Fft;
  std::vector<double>    m_Damping;
  Offset                 m_Depth = 0;
  std::vector<Complex>   m_Step; /**< What one sample's path of tissue passes, by frequency. */
  std::vector<Complex>   m_Jacobian;
  std::vector<Complex>   m_Passed;
  FftPlan<float>::Buffer m_Spectrum;
  FftPlan<float>::Buffer m_Kernel;
  std::vector<float>     m_Window;
};
} // namespace

double
Transmission(const PowerLaw & law, double frequency, double length)
{
  return std::exp(-length * Exponent(law, frequency).real());
}

double
PhaseDelay(const PowerLaw & law, double frequency)
{
  return Exponent(law, frequency).imag() / (2.0 * Pi * frequency);
}

Attenuation::Attenuation(const Setting & setting, const Damping & damping)
  : m_Samples(setting.path.count)
{
  // Rows count the depth in tissue, in samples. A trace that ends before the body needs no row of its own.
  const auto samples = static_cast<Offset>(m_Samples);
  for (const double entry : setting.entries)
  {
    m_FirstRows.push_back(std::max<Offset>(std::lround((setting.path.start - entry) / setting.path.step), -samples));
  }
  const auto [least, most] = std::minmax_element(m_FirstRows.begin(), m_FirstRows.end());
  const Span depths{ *least, *most + samples };
  for (Offset & row : m_FirstRows)
  {
    row -= depths.begin;
  }
  const double longest = setting.path.step * static_cast<double>(std::max<Offset>(depths.end, 0));
  const Offset reach = Reach(setting.law, setting.soundSpeed / setting.path.step, longest, depths.Size());
  RequireMemory(16.0 * static_cast<double>(depths.Size()) * static_cast<double>(reach),
                "The attenuation's filter",
                "Check the attenuation's units, or use shorter traces.");

  Kernels kernels(setting, reach, damping);
  m_Matrix = BandMatrix(
    depths,
    depths,
    [reach](Offset depth) {
      return depth > 0 ? Span{ depth - reach, depth + reach + 1 } : Span{ depth, depth + 1 };
    },
    [&kernels](Offset depth, Offset other) { return kernels.At(depth, other - depth); });
}

Attenuation
Attenuation::Forward(const Setting & setting)
{
  return Attenuation(setting, {}).Transposed(); // its rows say where each lossless sample goes
}

Attenuation
Attenuation::Inverse(const Setting & setting, const Damping & damping)
{
  return { setting, damping };
}

Attenuation
Attenuation::Transposed() const
{
  Attenuation transposed;
  transposed.m_Samples = m_Samples;
  transposed.m_FirstRows = m_FirstRows;
  transposed.m_Matrix = m_Matrix.Transposed();
  return transposed;
}

void
Attenuation::Apply(const float * input, float * output, const Workers & workers) const
{
  const std::size_t panelSize = (m_Matrix.Rows() + BandMatrix::GroupRows) * PanelWidth;
  workers.For(DivideUp(m_FirstRows.size(), PanelWidth), [&](std::size_t panel, unsigned) {
    const std::size_t first = panel * PanelWidth;
    const std::size_t lanes = std::min(PanelWidth, m_FirstRows.size() - first);
    const auto        memory = hwy::AllocateAligned<float>(2 * panelSize);
    if (!memory)
    {
      throw std::bad_alloc();
    }
    const auto forEachSample = [&](const auto & visit) {
      for (std::size_t lane = 0; lane < lanes; ++lane)
      {
        for (std::size_t j = 0; j < m_Samples; ++j)
        {
          visit((first + lane) * m_Samples + j, (m_FirstRows[first + lane] + j) * PanelWidth + lane);
        }
      }
    };
    std::fill_n(memory.get(), panelSize, 0.0F);
    forEachSample([&](std::size_t sample, std::size_t place) { memory[place] = input[sample]; });
    m_Matrix.Apply(memory.get(), memory.get() + panelSize, false);
    forEachSample([&](std::size_t sample, std::size_t place) { output[sample] = memory[panelSize + place]; });
  });
}
} // namespace itk::pat
