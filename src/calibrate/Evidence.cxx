#include "calibrate/Evidence.h"

#include "core/Quantile.h"
#include "core/Refuse.h"
#include "method/Losses.h"
#include "trace/Convolution.h"
#include "trace/Phase.h"

#include <numeric>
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
    return static_cast<float>(Square(std::sin(0.5 * Pi * std::min((static_cast<double>(j) + 0.5) / length, 1.0))));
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

double
MedianPath(const Acquisition & acquisition, const float * traces)
{
  // Differences leave out offsets and the tails of 2D waves. The lower quartile over time stands for the noise.
  const std::size_t   samples = acquisition.time.count;
  std::vector<double> energy(samples - 1);
  for (std::size_t i = 0; i < acquisition.surface.positions.size(); ++i, traces += samples)
  {
    for (std::size_t j = 0; j + 1 < samples; ++j)
    {
      energy[j] += Square<double>(traces[j + 1] - traces[j]);
    }
  }
  const double noise = Quantile(energy, 0.25);
  // A root, so that a laser's spike of a few samples does not outweigh the object.
  std::transform(energy.begin(), energy.end(), energy.begin(), [noise](double value) {
    return std::sqrt(std::max(value - 1.5 * noise, 0.0));
  });
  std::partial_sum(energy.begin(), energy.end(), energy.begin());
  const auto middle = std::lower_bound(energy.begin(), energy.end(), 0.5 * energy.back()) - energy.begin();
  return acquisition.Path().At(energy.back() > 0.0 ? static_cast<double>(middle) + 0.5
                                                   : 0.5 * static_cast<double>(samples));
}
} // namespace itk::pat
