#include "regularize/ImageNoise.h"

#include "core/Quantile.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
namespace
{
constexpr int Bands = 128;

/** The variance of noise after a blur, and that of its differences from pixel to pixel. */
struct Variances
{
  double ofValues = 0.0;
  double ofDifferences = 0.0;
};

Variances
VariancesOf(const ImageNoise & noise, const RadialBlur & blur, double pixel)
{
  Variances sums;
  for (const auto & [wavenumber, variance] : noise)
  {
    const double left = blur ? variance * Square(blur(wavenumber)) : variance;
    sums.ofValues += left;
    sums.ofDifferences += left * Square(2.0 * std::sin(0.5 * std::min(wavenumber * pixel, Pi)));
  }
  return sums;
}

/** Far from the detectors, the inversion is a mean over directions of the traces, filtered with the gain
 * sqrt(2 pi r k) for 2D waves, 2 r k for 3D waves, and 2 pi r for a sheet. This is the sum over the detectors of the
 * squares of weight and gain, without the power of k, at the grid's centre. */
double
SquaredGain(const Acquisition & acquisition, const Grid & grid)
{
  const Surface & surface = acquisition.surface;
  double          covered = 0.0;
  double          sum = 0.0;
  for (std::size_t i = 0; i < surface.positions.size(); ++i)
  {
    const Vec3   towards = CenterOf(grid) - surface.positions[i];
    const double r = std::max(Norm(towards), SpacingRange(grid).low);
    const double share =
      surface.weights[i] * std::abs(Dot(surface.normals[i], towards)) / r / BoundaryMeasure(grid.dimension, r);
    const double ofPlane = acquisition.wave == WaveModel::Sheet ? Square(2.0 * Pi * r) : 2.0 * Pi * r;
    covered += share;
    sum += Square(share) * (grid.dimension == 3 ? Square(2.0 * r) : ofPlane);
  }
  return sum / Square(std::max(covered, 0.5));
}
} // namespace

ImageNoise
WhiteNoise(const Grid & grid, double deviation, double cutoff)
{
  // The box of the grid's wavenumbers is taken for a ball of the same measure.
  const double dimension = grid.dimension;
  const double unitBall = grid.dimension == 2 ? Pi : 4.0 * Pi / 3.0;
  const double radius = 2.0 * Pi / std::pow(unitBall * CellMeasure(grid), 1.0 / dimension);
  const double width = std::min(radius, cutoff) / Bands;
  ImageNoise   noise;
  for (int n = 0; n < Bands; ++n)
  {
    const double wavenumber = (n + 0.5) * width;
    const double share = dimension * std::pow(wavenumber / radius, dimension - 1.0) * width / radius;
    noise.push_back({ wavenumber, Square(deviation) * share });
  }
  return noise;
}

ImageNoise
NoiseInImage(const Acquisition & acquisition, const Grid & grid, const Powers & power)
{
  const double nyquist = Pi / acquisition.Path().step;
  ImageNoise   noise = WhiteNoise(grid, 1.0, nyquist);
  const double width = 2.0 * noise.front().wavenumber; // of the band that a line stands for
  const double gain = SquaredGain(acquisition, grid);
  const int    exponent = acquisition.wave == WaveModel::Sheet ? 0 : static_cast<int>(grid.dimension) - 1;
  for (auto & [wavenumber, variance] : noise)
  {
    const double own = power[Floor(wavenumber / nyquist * static_cast<double>(power.size() - 1) + 0.5)];
    variance = gain * std::pow(wavenumber, exponent) * width / nyquist * own;
  }
  return noise;
}

double
NoiseLevel(const ImageNoise & noise, const RadialBlur & blur, const Grid & grid)
{
  const double    pixel = SpacingRange(grid).low;
  const Variances own = VariancesOf(noise, blur, pixel);
  const Variances white = VariancesOf(WhiteNoise(grid, 1.0), nullptr, pixel);
  if (!(own.ofDifferences > 0.0))
  {
    return 0.0;
  }
  // The grain's size is 1 for white noise. Its square root is empirical: see docs/regularization.md.
  const double grain = std::sqrt(own.ofValues / own.ofDifferences * white.ofDifferences / white.ofValues);
  return std::sqrt(own.ofValues / white.ofValues * grain);
}

double
FinestDetail(const Pixels & image, const Extent & size)
{
  const Extent       cell{ std::min<std::size_t>(size[0], 2),
                     std::min<std::size_t>(size[1], 2),
                     std::min<std::size_t>(size[2], 2) };
  std::vector<float> details;
  ForEachIndex({ size[0] + 1 - cell[0], size[1] + 1 - cell[1], size[2] / cell[2] },
               [&](const Extent & at, std::size_t) {
                 float detail = 0.0F;
                 bool  occupied = true;
                 ForEachIndex(cell, [&](const Extent & i, std::size_t) {
                   const float value = image[Flatten({ at[0] + i[0], at[1] + i[1], cell[2] * at[2] + i[2] }, size)];
                   detail += (i[0] + i[1] + i[2]) % 2 == 0 ? value : -value;
                   occupied = occupied && value != 0.0F;
                 });
                 if (occupied)
                 {
                   details.push_back(std::abs(detail));
                 }
               });
  if (details.empty() || Count(cell) == 1)
  {
    return 0.0;
  }
  return Median(std::move(details)) / (MedianSizeOfNoise * std::sqrt(static_cast<double>(Count(cell))));
}
} // namespace itk::pat
