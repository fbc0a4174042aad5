#include "fourier/TraceSpectra.h"

#include "fourier/Window.h"
#include "trace/Abel.h"

// In 3D, k A(k) = 4 pi int r q(r) sin(kr) dr. In 2D, A(k) = 4 int cos(kx) int_x r q(r) / sqrt(r^2 - x^2) dr dx.
namespace itk::pat
{
namespace
{
using Pair = Harmonics::Pair;

/** From 1 at 0 to 0 at 1, to within 2e-5, and so smoothly that it does not widen a band. */
double
Fading(double share)
{
  constexpr double Steepness = 6.0;
  return 0.5 * std::erfc(Steepness * (share - 0.5));
}

/** Multiplies each row of a panel by its factor. */
void
Scale(const std::vector<float> & factors, const float * panel, float * scaled)
{
  for (std::size_t row = 0; row < factors.size(); ++row)
  {
    for (std::size_t n = row * PanelWidth; n < (row + 1) * PanelWidth; ++n)
    {
      scaled[n] = factors[row] * panel[n];
    }
  }
}
} // namespace

TraceSpectra::TraceSpectra(const Recording & recording, const RadialSource & source, const FourierLayout & layout)
  : m_Samples(recording.time.count)
  , m_Wavenumbers(static_cast<std::size_t>(layout.wavenumbers))
  , m_Gains(recording.gains)
  , m_Weights(layout.radii.count)
  , m_Sharpened(layout.radii.count)
  , m_Harmonics(layout.radii,
                layout.radialPeriod,
                std::vector<double>(m_Wavenumbers, 4.0 * layout.radii.step * (layout.dimension == 3 ? Pi : 1.0)))
{
  m_Gains.resize(recording.positions.size(), 1.0);
  for (std::size_t n = 0; n < layout.radii.count; ++n)
  {
    const double r = layout.radii.At(static_cast<double>(n));
    const double fading =
      Fading((r - layout.needed.high) / layout.fade) * Fading((layout.needed.low - r) / layout.fade);
    const double sharpened = 1.0 / Window::Gain(2.0 * Pi * r / layout.radialPeriod);
    m_Weights[n] = static_cast<float>(r * fading);
    m_Sharpened[n] = static_cast<float>(layout.dimension == 3 ? r * fading * sharpened : sharpened);
  }
  const Span radii{ 0, static_cast<Offset>(layout.radii.count) };
  m_Filters.radial = MakeRadialSamples({ recording.wave,
                                         recording.time,
                                         recording.weight,
                                         recording.completeTail,
                                         { source.spectrum, source.support, layout.cutoff },
                                         layout.radii.step },
                                       radii);
  if (layout.dimension == 2)
  {
    m_Filters.abel.emplace(std::vector{ AbelIntegral(radii, radii) });
  }
}

auto
TraceSpectra::MakeScratch(bool transposed) const -> Scratch
{
  if (transposed)
  {
    std::call_once(m_TransposedOnce, [this] {
      m_Transposed = { m_Filters.radial.Transposed(),
                       m_Filters.abel ? std::optional(m_Filters.abel->Transposed()) : std::nullopt };
    });
  }
  const Filters & filters = transposed ? m_Transposed : m_Filters;
  return { TraceFilter::Scratch(filters.radial),
           filters.abel ? std::optional(TraceFilter::Scratch(*filters.abel)) : std::nullopt,
           Harmonics::Scratch(m_Harmonics) };
}

void
TraceSpectra::Apply(const float *       traces,
                    const std::size_t * detectors,
                    std::size_t         count,
                    float *             spectra,
                    Scratch &           scratch) const
{
  float * input = scratch.radial.Input();
  for (std::size_t lane = 0; lane < PanelWidth; ++lane)
  {
    const bool    exists = lane < count && detectors[lane] != DetectorLattice::Nobody;
    const float * trace = traces + (exists ? detectors[lane] * m_Samples : 0);
    const auto    gain = static_cast<float>(exists ? m_Gains[detectors[lane]] : 0.0);
    for (std::size_t j = 0; j < m_Samples; ++j)
    {
      input[j * PanelWidth + lane] = gain * trace[j];
    }
  }
  const float * panel = m_Filters.radial.Apply(scratch.radial);
  const bool    even = m_Filters.abel.has_value();
  if (even)
  {
    Scale(m_Weights, panel, scratch.abel->Input());
    panel = m_Filters.abel->Apply(*scratch.abel);
  }
  for (std::size_t lane = 0; lane < count; lane += 2)
  {
    float * first = spectra + lane * m_Wavenumbers;
    float * second = lane + 1 < count ? first + m_Wavenumbers : first; // a last one alone is written last
    m_Harmonics.Analyze(
      [&](std::size_t n) {
        return m_Sharpened[n] * Pair(panel[n * PanelWidth + lane], panel[n * PanelWidth + lane + 1]);
      },
      m_Wavenumbers,
      [&](std::size_t j, const Harmonics::Wave & wave) {
        const Pair value = even ? wave.cosine : wave.sine;
        second[j] = value.imag();
        first[j] = value.real();
      },
      scratch.harmonics);
  }
}

void
TraceSpectra::ApplyTransposed(const float *       spectra,
                              const std::size_t * detectors,
                              std::size_t         count,
                              float *             traces,
                              Scratch &           scratch) const
{
  const bool even = m_Transposed.abel.has_value();
  float *    panel = even ? scratch.abel->Input() : scratch.radial.Input();
  for (std::size_t lane = 0; lane < count; lane += 2)
  {
    const float * first = spectra + lane * m_Wavenumbers;
    const float * second = lane + 1 < count ? first + m_Wavenumbers : nullptr;
    m_Harmonics.Synthesize(
      [&](std::size_t j) {
        const Pair value(first[j], second != nullptr ? second[j] : 0.0F);
        return even ? Harmonics::Wave{ value, {} } : Harmonics::Wave{ {}, value };
      },
      m_Wavenumbers,
      [&](std::size_t n, const Pair & value) {
        panel[n * PanelWidth + lane] = m_Sharpened[n] * value.real();
        panel[n * PanelWidth + lane + 1] = m_Sharpened[n] * value.imag();
      },
      scratch.harmonics);
  }
  if (even)
  {
    Scale(m_Weights, m_Transposed.abel->Apply(*scratch.abel), scratch.radial.Input());
  }
  const float * filtered = m_Transposed.radial.Apply(scratch.radial);
  for (std::size_t lane = 0; lane < count; ++lane)
  {
    if (detectors[lane] != DetectorLattice::Nobody)
    {
      const auto gain = static_cast<float>(m_Gains[detectors[lane]]);
      for (std::size_t j = 0; j < m_Samples; ++j)
      {
        traces[detectors[lane] * m_Samples + j] = gain * filtered[j * PanelWidth + lane];
      }
    }
  }
}
} // namespace itk::pat
