#include "trace/Phase.h"

#include "core/Math.h"
#include "trace/Convolution.h"

namespace itk::pat
{
std::vector<double>
PhaseKernel(double degrees, std::size_t count)
{
  const double        phase = degrees * Pi / 180.0;
  const std::size_t   zero = count - 1;
  std::vector<double> kernel(2 * count - 1);
  kernel[zero] = std::cos(phase);
  for (std::size_t lag = 1; lag < count; lag += 2)
  {
    const double tap = 2.0 * std::sin(phase) / (Pi * static_cast<double>(lag));
    kernel[zero - lag] = tap;
    kernel[zero + lag] = -tap;
  }
  return kernel;
}

std::vector<float>
WithPhase(double degrees, const float * traces, std::size_t detectors, std::size_t samples, const Workers & workers)
{
  const Convolution filter(
    2 * samples, [](double) { return 1.0; }, PhaseKernel(degrees, samples), samples - 1);
  std::vector<float> turned(detectors * samples);
  workers.For(detectors, [&](std::size_t i, unsigned) {
    filter.Apply(traces + i * samples, { 0, samples }, &turned[i * samples], { 0, samples }, false);
  });
  return turned;
}
} // namespace itk::pat
