// Noise, filters and sums of traces.
#include "Exact.h"

#include <fftw3.h>

#include <algorithm>
#include <cmath>
#include <random>

namespace exact
{
double
Deviation(const Sinogram & traces)
{
  const auto count = static_cast<double>(traces.size() * traces[0].size());
  double     mean = 0.0;
  double     power = 0.0;
  for (const Trace & trace : traces)
  {
    for (const double value : trace)
    {
      mean += value / count;
      power += value * value / count;
    }
  }
  return std::sqrt(power - mean * mean);
}

Trace
Steps(std::size_t count, double step, double first)
{
  Trace values(count);
  for (std::size_t n = 0; n < count; ++n)
  {
    values[n] = first + step * static_cast<double>(n);
  }
  return values;
}

Sinogram
Filtered(Sinogram traces, std::size_t length, const std::function<std::complex<double>(double)> & gain)
{
  Trace                             padded(length);
  std::vector<std::complex<double>> spectrum(length / 2 + 1);
  std::vector<std::complex<double>> gains;
  for (const double frequency : Steps(spectrum.size(), 1.0 / static_cast<double>(length)))
  {
    gains.push_back(gain(frequency) / static_cast<double>(length));
  }
  auto *    bins = reinterpret_cast<fftw_complex *>(spectrum.data());
  fftw_plan forward = fftw_plan_dft_r2c_1d(static_cast<int>(length), padded.data(), bins, FFTW_ESTIMATE);
  fftw_plan backward = fftw_plan_dft_c2r_1d(static_cast<int>(length), bins, padded.data(), FFTW_ESTIMATE);
  for (Trace & trace : traces)
  {
    std::fill(std::copy(trace.begin(), trace.end(), padded.begin()), padded.end(), 0.0);
    fftw_execute(forward);
    std::transform(spectrum.begin(), spectrum.end(), gains.begin(), spectrum.begin(), std::multiplies<>());
    fftw_execute(backward);
    std::copy_n(padded.begin(), trace.size(), trace.begin());
  }
  fftw_destroy_plan(forward);
  fftw_destroy_plan(backward);
  return traces;
}

Trace
Uniform(std::size_t count, unsigned int seed)
{
  std::mt19937 random(seed);
  Trace        values(count);
  std::generate(values.begin(), values.end(), [&] { return (static_cast<double>(random()) + 0.5) / 0x1p31 - 1.0; });
  return values;
}

Sinogram
WhiteNoise(std::size_t detectors, std::size_t samples, unsigned int seed)
{
  const Trace uniform = Uniform(2 * detectors * samples, seed);
  Sinogram    noise(detectors, Trace(samples));
  auto        next = uniform.begin();
  for (Trace & trace : noise)
  {
    for (double & value : trace) // by Box and Muller's transform
    {
      value = std::sqrt(-2.0 * std::log(std::abs(next[0]))) * std::cos(std::acos(-1.0) * next[1]);
      next += 2;
    }
  }
  return noise;
}

Sinogram
Sum(Sinogram a, const Sinogram & b, double factor)
{
  for (std::size_t d = 0; d < a.size(); ++d)
  {
    for (std::size_t n = 0; n < a[d].size(); ++n)
    {
      a[d][n] += factor * b[d][n];
    }
  }
  return a;
}

Sinogram
Noisy(const Sinogram & traces, double ratio, const Sinogram & noise)
{
  return Sum(traces, noise, ratio * Deviation(traces) / Deviation(noise));
}

Sinogram
Noisy(const Sinogram & traces, double ratio)
{
  return Noisy(traces, ratio, WhiteNoise(traces.size(), traces[0].size(), 3));
}

double
Peak(const Sinogram & traces)
{
  double peak = 0.0;
  for (const Trace & trace : traces)
  {
    for (const double value : trace)
    {
      peak = std::max(peak, std::abs(value));
    }
  }
  return peak;
}
} // namespace exact
