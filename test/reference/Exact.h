// Closed forms and plain methods that the tests hold the product against. They share no code with it.
#pragma once

#include <array>
#include <complex>
#include <functional>
#include <vector>

namespace exact
{
using Place = std::array<double, 3>;
using Places = std::vector<Place>;
using Trace = std::vector<double>;

/** One trace for each detector. */
using Sinogram = std::vector<Trace>;

/** amplitude exp(-|x - center|^2 / 2 sigma^2) */
struct Gaussian
{
  Place  center;
  double sigma;
  double amplitude = 1.0;
};
using Sources = std::vector<Gaussian>;

enum class Spread
{
  Cylindrical,
  Sheet,
  Spherical
};

double
Distance(const Place & a, const Place & b);

/** Counter-clockwise from +x, over so many degrees. */
Places
Ring(std::size_t count, double radius, double degrees = 360.0);

/** A Fibonacci spiral. */
Places
Sphere(std::size_t count, double radius);

/** In z = 0, centred on the origin, along x first. One row is a line. */
Places
Raster(std::size_t columns, double pitchX, std::size_t rows = 1, double pitchY = 0.0);

/** first, first + step, ... */
Trace
Steps(std::size_t count, double step, double first = 0.0);

/** The pressure at the detectors when sound has travelled each of the paths. */
Sinogram
Waves(const Sources & sources, const Places & detectors, const Trace & paths, Spread spread);

/** Small sources in a tissue in which a path counts 1 + contrast times its length. Each is heard along straight rays,
 * of which inTissue(detector, source) is the part in the tissue, and shrunk as the tissue's waves are. */
Sinogram
WavesThroughTissue(const Sources &                                             sources,
                   const Places &                                              detectors,
                   const Trace &                                               paths,
                   Spread                                                      spread,
                   double                                                      contrast,
                   const std::function<double(const Place &, const Place &)> & inTissue);

/** The length within a ball of the ray from a detector to a source inside it. */
double
Chord(const Place & detector, const Place & source, const Place & center, double radius);

double
Pressure(const Sources & sources, const Place & point);

/** Each trace, padded to `length`, times gain(f) at the positive frequencies f, in cycles per sample. */
Sinogram
Filtered(Sinogram traces, std::size_t length, const std::function<std::complex<double>(double)> & gain);

/** Independent normal numbers. They are the same with every standard library. */
Sinogram
WhiteNoise(std::size_t detectors, std::size_t samples, unsigned int seed);

/** Likewise, evenly spread from -1 to 1. */
Trace
Uniform(std::size_t count, unsigned int seed);

/** a + factor b */
Sinogram
Sum(Sinogram a, const Sinogram & b, double factor = 1.0);

/** Adds the noise with `ratio` times the standard deviation of the traces. By default it is white. */
Sinogram
Noisy(const Sinogram & traces, double ratio, const Sinogram & noise);
Sinogram
Noisy(const Sinogram & traces, double ratio);

/** The standard deviation of all samples. */
double
Deviation(const Sinogram & traces);

/** The greatest magnitude. */
double
Peak(const Sinogram & traces);

/** The non-negative u with the least |u - image|^2 / 2 + variation |grad u| + hessian |Hess u|, summed over the pixels.
 * Axis 0 is fastest in memory, and a difference along an axis counts with that axis' scale. */
std::vector<double>
Denoised(const std::vector<double> &      image,
         const std::vector<std::size_t> & size,
         const std::vector<double> &      scales,
         double                           variation,
         double                           hessian);
} // namespace exact
