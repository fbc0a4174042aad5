#include "method/Scout.h"

#include "core/Quantile.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <numeric>
#include <random>

namespace itk::pat
{
namespace
{
/** A residual with less than this share of the traces' energy cannot harm the image. */
constexpr double NegligibleResidual = 1e-5;

/** Nor is a second look worth its cost, if what exceeds the noise is less than this share of the region's waves. */
constexpr double HarmlessPerRegion = 0.01;

/** A longer fit takes away most of its own waves, but leaves more than this share of those from outside. */
constexpr double PersistingShare = 0.1;

/** The scout's grid has this many times the region's points, so that a look costs about as much as a step of the fit.
 * A small region is allowed the least number. */
constexpr double ScoutedPerRegion = 4.0;
constexpr double LeastScouted = 1e5;

/** Smooth sources stand out only in sums over blocks. These are 1, 2, 4 and 8 points wide. */
constexpr unsigned Scales = 4;

/** So many of a lattice's outer points are disturbed by a source on its edge, and do not count as inside. */
constexpr double Rim = 6.0;

/** A source's peak exceeds the one inside, and that of scrambled traces, by these factors. Empirical: over the inside,
 * scans without such a source reached 2.1, and those with one at least 3.2. */
constexpr double OverInside = 2.5;
constexpr double OverScrambled = 1.6;

/** This factor over the inside is enough alone. A wide layer, such as the skin, hardly focuses better than noise. */
constexpr double FarOverInside = 10.0;

/** A smooth source that reaches into the lattice is fitted slowly, and meanwhile stands out inside as well. It is known
 * by a residual with this share of the traces' energy, and these factors. */
constexpr double LargeResidual = 0.1;
constexpr double SmoothOverInside = 0.6;
constexpr double SmoothOverScrambled = 2.0;

/** The box of the sources holds what exceeds this share of the peak, and this multiple of the median: five standard
 * deviations of noise. */
constexpr double FaintestShare = 0.05;
constexpr double FaintestPerMedian = 7.5;

using Peaks = std::array<double, Scales>;

/** For each scale, the largest size of a sum over a block's points that are in a mask. */
Peaks
PeaksOf(Pixels image, Extent size, const Mask & mask)
{
  std::transform(image.begin(), image.end(), mask.begin(), image.begin(), [](float value, std::uint8_t counts) {
    return counts != 0 ? value : 0.0F;
  });
  Peaks peaks{};
  for (double & peak : peaks)
  {
    const Extent half{ DivideUp(size[0], 2), DivideUp(size[1], 2), DivideUp(size[2], 2) };
    Pixels       sums(Count(half));
    ForEachIndex(size, [&](const Extent & at, std::size_t i) {
      peak = std::max<double>(peak, std::abs(image[i]));
      sums[Flatten({ at[0] / 2, at[1] / 2, at[2] / 2 }, half)] += image[i];
    });
    image = std::move(sums);
    size = half;
  }
  return peaks;
}

/** Steady noise with the spectrum of each trace: a sum of its copies, with random signs and circular shifts. */
Pixels
Scrambled(const Pixels & traces, std::size_t samples)
{
  constexpr unsigned Copies = 9; // enough to spread a pulse over the trace
  const auto         size = static_cast<float>(1.0 / std::sqrt(Copies));
  std::mt19937       random(1); // NOLINT(cert-msc32-c, cert-msc51-cpp): the same data are to give the same image
  Pixels             noise(traces.size());
  Pixels             copy(samples);
  for (std::size_t first = 0; first < traces.size(); first += samples)
  {
    const float * trace = &traces[first];
    float *       sums = &noise[first];
    for (unsigned n = 0; n < Copies; ++n)
    {
      std::rotate_copy(trace, trace + random() % samples, trace + samples, copy.begin());
      const float weight = random() % 2 == 0 ? size : -size;
      std::transform(copy.begin(), copy.end(), sums, sums, [weight](float x, float sum) { return sum + weight * x; });
    }
  }
  return noise;
}

/** How far a point lies inside an isotropic lattice, in its steps. It is negative outside. */
double
DepthIn(const Grid & lattice, const Vec3 & point)
{
  const Vec3 at = (1.0 / lattice.spacing[0]) * lattice.Local(point);
  double     depth = HUGE_VAL;
  for (unsigned axis = 0; axis < lattice.dimension; ++axis)
  {
    depth = std::min({ depth, at[axis], static_cast<double>(lattice.size[axis] - 1) - at[axis] });
  }
  return depth;
}

Grid
ScoutingGrid(const Surroundings & surroundings, const SignalBand & band)
{
  const Box &  whole = surroundings.Whole();
  const double points = std::max(ScoutedPerRegion * PointCount(surroundings.Region()), LeastScouted);
  const double spacing = surroundings.Spacing(whole, points, { band.ResolvingSpacing(), band.HearingSpacing() });
  return surroundings.Cover(whole, spacing);
}
} // namespace

Scout::Scout(const Surroundings & surroundings, const float * traces, const Workers & workers)
  : m_Surroundings(surroundings)
  , m_Energy(std::transform_reduce(traces,
                                   traces + surroundings.Scan().SampleCount(),
                                   0.0,
                                   std::plus<>(),
                                   [](double sample) { return sample * sample; }))
  , m_Band(surroundings.Scan(), traces)
  , m_Grid(ScoutingGrid(surroundings, m_Band))
  , m_Possible(surroundings.Possible(m_Grid))
  , m_Model(surroundings.Scan(), nullptr, GridValues::Samples, m_Grid, 1, workers)
{}

std::optional<Box>
Scout::Look(const Grid & fitted, const Pixels & residual, const Workers & workers)
{
  const double energy = Dot(residual, residual);
  m_Explained = m_Energy - energy;
  if (!(energy > NegligibleResidual * m_Energy))
  {
    return {};
  }
  Mask outside = m_Possible;
  Mask inside = m_Possible;
  ForEachIndex(m_Grid.size, [&](const Extent & index, std::size_t i) {
    const double depth = DepthIn(fitted, m_Grid.Point(ToVec3(index)));
    outside[i] = depth < 0.0 ? outside[i] : 0;
    inside[i] = depth > Rim ? inside[i] : 0;
  });

  const Pixels         image = Focus(residual, workers);
  const Peaks          peaks = PeaksOf(image, m_Grid.size, outside);
  const Peaks          within = PeaksOf(image, m_Grid.size, inside);
  std::optional<Peaks> chance; // it takes a second backprojection
  const auto           standsOut = [&](unsigned scale, double overInside, double overScrambled) {
    if (!(peaks[scale] > overInside * within[scale]))
    {
      return false;
    }
    if (!chance)
    {
      chance = PeaksOf(Focus(Scrambled(residual, m_Surroundings.Scan().time.count), workers), m_Grid.size, outside);
    }
    return peaks[scale] > overScrambled * (*chance)[scale];
  };
  const bool large = energy > LargeResidual * m_Energy;
  for (unsigned scale = 0; scale < Scales; ++scale)
  {
    if (peaks[scale] > FarOverInside * within[scale] || standsOut(scale, OverInside, OverScrambled) ||
        (large && standsOut(scale, SmoothOverInside, SmoothOverScrambled)))
    {
      return BoxOfSources(image, outside);
    }
  }
  return {};
}

std::optional<Box>
Scout::LookAgain(const Grid & fitted, const Pixels & residual, const Workers & workers)
{
  const bool couldHarm = Unexplained(Dot(residual, residual)) > HarmlessPerRegion * m_Explained;
  return couldHarm ? Look(fitted, residual, workers) : std::nullopt;
}

bool
Scout::SawHarm() const
{
  return Unexplained(m_Energy - m_Explained) > HarmlessPerRegion * m_Explained;
}

std::optional<Box>
Scout::Confirm(const Grid & fitted, const Pixels & residual, const Workers & workers)
{
  const bool persists = Unexplained(Dot(residual, residual)) > PersistingShare * Unexplained(m_Energy - m_Explained);
  return persists ? Look(fitted, residual, workers) : std::nullopt;
}

double
Scout::Unexplained(double residualEnergy) const
{
  return residualEnergy - m_Band.NoiseShare() * m_Energy;
}

Pixels
Scout::Focus(Pixels traces, const Workers & workers)
{
  const Pixels weights = TimeWeights(m_Surroundings.Scan().time);
  for (auto sample = traces.begin(); sample != traces.end();)
  {
    sample = std::transform(weights.begin(), weights.end(), sample, sample, std::multiplies<>());
  }
  Pixels image(Count(m_Grid.size));
  m_Model.ApplyTransposed(traces.data(), image.data(), workers);
  return image;
}

Box
Scout::BoxOfSources(const Pixels & image, const Mask & outside) const
{
  Pixels sizes;
  for (std::size_t i = 0; i < image.size(); ++i)
  {
    if (outside[i] != 0)
    {
      sizes.push_back(std::abs(image[i]));
    }
  }
  const double peak = *std::max_element(sizes.begin(), sizes.end());
  const double median = Median(std::move(sizes));
  const double faintest = std::max(FaintestShare * peak, std::min(FaintestPerMedian * median, 0.5 * peak));

  Box box = m_Surroundings.Inside();
  ForEachIndex(m_Grid.size, [&](const Extent & index, std::size_t i) {
    if (outside[i] != 0 && std::abs(image[i]) >= faintest)
    {
      box.Include(m_Surroundings.Region().Local(m_Grid.Point(ToVec3(index))));
    }
  });
  return box;
}
} // namespace itk::pat
