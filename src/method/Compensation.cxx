#include "method/Compensation.h"

#include "acquisition/TraceFacts.h"
#include "core/Fft.h"

#include <array>

namespace itk::pat
{
namespace
{
/** The dampings that are tried. The least allows a gain of 28: the model of one depth for each sample is not good
 * enough for more. They are far apart, so that few matrices are made for a stack. */
constexpr std::array Levels{ 3e-4, 1e-3, 3e-3, 1e-2, 3e-2, 0.1, 0.3, 1.0 };

/** Their corners, over the traces' Nyquist limit. */
constexpr std::array Corners{ HUGE_VAL, 0.7, 0.5, 0.35, 0.25, 0.18, 0.12, 0.08, 0.05 };

/** Only what exceeds this multiple of the noise's power counts as signal, since both are estimates. */
constexpr double ClearOfNoise = 2.0;

/** The traces outnumber the pixels, so an image takes only about this share of their noise. */
constexpr double NoiseShare = 0.3;
} // namespace

Compensation::Compensation(const Acquisition & acquisition, const Grid & grid)
  : m_Acquisition(acquisition)
  , m_Grid(grid)
  , m_Setting(LossSetting(acquisition, acquisition.surface.positions, acquisition.Path()))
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

Attenuation::Damping
Compensation::Choose(const float * traces, std::optional<double> level) const
{
  const Powers power = TracePower(SinogramOf(m_Acquisition, traces), FastLength(m_Acquisition.time.count));
  const Powers quiet = NoisePower(m_Acquisition, m_Grid, traces);
  const double highestShown = m_Setting.path.step / SpacingRange(m_Grid).low; // over the traces' Nyquist limit
  const bool   sheet = m_Acquisition.wave == WaveModel::Sheet;
  const double nyquist = 0.5 * m_Setting.soundSpeed / m_Setting.path.step;
  std::vector<Attenuation::Damping> tried;
  for (const double own : level ? std::vector{ *level } : std::vector(Levels.begin(), Levels.end()))
  {
    for (const double corner : Corners)
    {
      tried.push_back({ own, corner * nyquist });
    }
  }
  std::vector<double> errors(tried.size());
  for (std::size_t k = 1; k < power.size(); ++k)
  {
    const double share = static_cast<double>(k) / static_cast<double>(power.size() - 1);
    if (share > highestShown)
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
    // The power is averaged over as many frequencies as one of the noise's stands for.
    const std::size_t half = std::min({ power.size() / quiet.size(), k - 1, power.size() - 1 - k });
    const double      mean = MeanOf(&power[k - half], 2 * half + 1);
    const double      signal = std::max(mean - ClearOfNoise * noise, 0.0) / (keptPower + Levels.front());
    for (std::size_t n = 0; n < tried.size(); ++n)
    {
      const double damping = tried[n].At(share * nyquist);
      for (const double a : kept)
      {
        const double gain = (1.0 + damping) * a / (Square(a) + damping);
        // Sheet data are half a derivative ahead of their image.
        errors[n] += (signal * Square(1.0 - gain * a) + NoiseShare * noise * Square(gain)) / (sheet ? share : 1.0);
      }
    }
  }
  return tried[std::min_element(errors.begin(), errors.end()) - errors.begin()];
}

double
Compensation::Apply(const float *         traces,
                    std::optional<double> damping,
                    float *               compensated,
                    const Workers &       workers) const
{
  const Attenuation::Damping used = Choose(traces, damping);
  if (!m_Inverse || used.level != m_Damping.level || used.corner != m_Damping.corner)
  {
    m_Inverse = Attenuation::Inverse(m_Setting, used);
    m_Damping = used;
  }
  m_Inverse->Apply(traces, compensated, workers);
  return used.level;
}
} // namespace itk::pat
