#include "calibrate/Evidence.h"

#include "core/Refuse.h"
#include "method/Losses.h"
#include "trace/Convolution.h"
#include "trace/Phase.h"

#include <random>

namespace itk::pat
{
namespace
{
/** The step at a trace's end would be a source that all detectors share, so it is faded: over this many samples at the
 * start, where a linear probe's first sources are, and over this share of the trace at the end, in a 2D wave's tail. */
constexpr double FadedFirst = 8.0;
constexpr double FadedShare = 0.06;

/** Calibration needs the attenuation's dispersion undone, and not its last decibels: it gains up to five times. */
constexpr double AttenuationDamping = 1e-2;
} // namespace

Evidence::Evidence(const Acquisition & acquisition,
                   const float *       traces,
                   const Vec3 &        center,
                   double              phase,
                   const Workers &     workers)
  : sectors(acquisition.surface, center)
{
  const std::size_t samples = acquisition.time.count;
  const std::size_t count = sectors.order.size();
  std::vector<Vec3> positions;
  for (const std::size_t i : sectors.order)
  {
    real.insert(real.end(), traces + i * samples, traces + (i + 1) * samples);
    positions.push_back(acquisition.surface.positions[i]);
  }
  const auto normalize = [this] {
    const auto [least, most] = std::minmax_element(real.begin(), real.end());
    const float largest = std::max(-*least, *most);
    if (!(*most > *least))
    {
      Refuse("The wave data are constant, so there is nothing to focus. Check the data.");
    }
    std::transform(real.begin(), real.end(), real.begin(), [largest](float value) { return value / largest; });
  };
  normalize();

  const auto rise = [](std::size_t j, double length) {
    return static_cast<float>(Rise((static_cast<double>(j) + 0.5) / length));
  };
  for (std::size_t j = 0; j < samples; ++j)
  {
    const float share = rise(j, FadedFirst) * rise(samples - 1 - j, FadedShare * static_cast<double>(samples));
    for (std::size_t i = 0; i < count && share < 1.0F; ++i)
    {
      real[i * samples + j] *= share;
    }
  }
  if (const Transducer & transducer = acquisition.transducer; transducer.Filters())
  {
    const std::vector<double> kernel = transducer.Kernel();
    const Convolution         response(
      2 * samples + kernel.size(),
      [&](double frequency) { return transducer.BandGain(frequency / acquisition.time.step); },
      kernel,
      transducer.KernelZero());
    workers.For(count, [&](std::size_t i, unsigned) {
      response.Apply(&real[i * samples], { 0, samples }, &real[i * samples], { 0, samples }, true);
    });
    normalize();
  }
  if (acquisition.medium.Attenuates())
  {
    Attenuation::Inverse(LossSetting(acquisition, positions, acquisition.Path()), { AttenuationDamping })
      .Apply(real.data(), real.data(), workers);
  }
  if (phase != 0.0)
  {
    real = WithPhase(phase, real.data(), count, samples, workers);
  }
  imaginary = WithPhase(QuadraturePhase, real.data(), count, samples, workers);
}

std::vector<float>
Evidence::Scrambled(const std::vector<float> & traces) const
{
  const std::size_t  samples = traces.size() / sectors.order.size();
  std::vector<float> scrambled(traces.size());
  std::mt19937       random; // NOLINT(cert-*): the same scan must give the same result
  for (const float * trace = traces.data(); trace != traces.data() + traces.size(); trace += samples)
  {
    std::rotate_copy(trace, trace + random() % samples, trace + samples, &scrambled[trace - traces.data()]);
  }
  return scrambled;
}
} // namespace itk::pat
