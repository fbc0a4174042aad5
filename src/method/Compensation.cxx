#include "method/Compensation.h"

#include "core/Fftw.h"

namespace itk::pat
{
namespace
{
/** The dampings that are tried. The least allows a gain of 28: the model of one depth for each sample is not good
 * enough for more. They are far apart, so that few matrices are made for a stack. */
constexpr double LeastDamping = 3.16e-4;
constexpr double DampingStep = 3.16;
constexpr int    Dampings = 7;

/** Only what exceeds this multiple of the noise's power counts as signal, since both are estimates. */
constexpr double ClearOfNoise = 1.5;

/** The traces outnumber the pixels, so an image takes only about this share of their noise. */
constexpr double NoiseShare = 0.3;
} // namespace

Compensation::Compensation(const Acquisition & acquisition, const Grid & grid)
  : m_Setting(LossSetting(acquisition, acquisition.surface.positions, acquisition.Path()))
  , m_Noise(acquisition, grid)
  , m_Fft(FastLength(acquisition.time.count))
  , m_HighestShown(acquisition.Path().step / SpacingRange(grid).low)
  , m_Sheet(acquisition.wave == WaveModel::Sheet)
{
  const std::vector<Vec3> & positions = acquisition.surface.positions;
  for (const double share : { 0.25, 0.5, 0.75 })
  {
    double sum = 0.0;
    for (std::size_t i = 0; i < positions.size(); ++i)
    {
      const auto [nearest, farthest] = DistanceRange(grid, positions[i]);
      sum += std::max(nearest + share * (farthest - nearest) - m_Setting.entries[i], 0.0);
    }
    m_Depths.push_back(sum / static_cast<double>(positions.size()));
  }
}

double
Compensation::Choose(const float * traces) const
{
  const std::vector<double>    power = m_Noise.WholePower(m_Fft, traces);
  const std::vector<double>    quiet = m_Noise.QuietPower(traces);
  const double                 nyquist = 0.5 * m_Setting.soundSpeed / m_Setting.path.step;
  std::array<double, Dampings> errors{};
  for (std::size_t k = 1; k < power.size(); ++k)
  {
    const double share = static_cast<double>(k) / static_cast<double>(power.size() - 1);
    if (share > m_HighestShown)
    {
      break;
    }
    std::vector<double> kept;
    double              keptPower = 0.0;
    for (const double depth : m_Depths)
    {
      kept.push_back(Transmission(m_Setting.law, share * nyquist, depth));
      keptPower += Square(kept.back()) / static_cast<double>(m_Depths.size());
    }
    const double noise = quiet[std::lround(share * static_cast<double>(quiet.size() - 1))];
    const double signal = std::max(power[k] - ClearOfNoise * noise, 0.0) / (keptPower + LeastDamping);
    double       damping = LeastDamping;
    for (double & error : errors)
    {
      for (const double a : kept)
      {
        const double gain = (1.0 + damping) * a / (Square(a) + damping);
        // Sheet data are half a derivative ahead of their image.
        error += (signal * Square(1.0 - gain * a) + NoiseShare * noise * Square(gain)) / (m_Sheet ? share : 1.0);
      }
      damping *= DampingStep;
    }
  }
  return LeastDamping * std::pow(DampingStep, std::min_element(errors.begin(), errors.end()) - errors.begin());
}

double
Compensation::Apply(const float *         traces,
                    std::optional<double> damping,
                    float *               compensated,
                    const Workers &       workers) const
{
  const double used = damping ? *damping : Choose(traces);
  if (!m_Inverse || used != m_Damping)
  {
    m_Inverse = Attenuation::Inverse(m_Setting, used);
    m_Damping = used;
  }
  m_Inverse->Apply(traces, compensated, workers);
  return used;
}
} // namespace itk::pat
