#include "acquisition/Acquisition.h"

#include "core/Math.h"
#include "core/Refuse.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
namespace
{
void
RequireUsable(const Transducer & transducer, double samplingRate)
{
  if (transducer.centerFrequency != 0.0)
  {
    RequirePositive(transducer.centerFrequency, "The transducer's center frequency");
    RequirePositive(transducer.bandwidth, "The transducer's fractional bandwidth");
  }
  if (transducer.centerFrequency - 2.0 * transducer.BandSigma() >= 0.5 * samplingRate)
  {
    Refuse("A transducer at ",
           transducer.centerFrequency,
           " MHz lies above half the sampling rate of ",
           samplingRate,
           " MHz. Check both, and their units.");
  }
  if (transducer.width != 0.0)
  {
    RequirePositive(transducer.width, "The detectors' width");
  }
  const std::vector<double> & response = transducer.impulseResponse;
  const double                energy = std::inner_product(response.begin(), response.end(), response.begin(), 0.0);
  if (!response.empty() && !(energy > 0.0 && std::isfinite(energy)))
  {
    Refuse("The impulse response must be finite, and not all zero.");
  }
  const int zero = transducer.zeroDelaySample.value_or(0);
  if (!response.empty() && (zero < 0 || static_cast<std::size_t>(zero) >= response.size()))
  {
    Refuse("The impulse response has the samples 0 to ",
           response.size() - 1,
           ", but its zero of time is to be sample ",
           zero,
           ".");
  }
}
} // namespace

std::vector<double>
Transducer::Kernel() const
{
  return impulseResponse.empty() ? std::vector<double>{ 1.0 } : impulseResponse;
}

std::size_t
Transducer::KernelZero() const
{
  if (zeroDelaySample && !impulseResponse.empty())
  {
    return static_cast<std::size_t>(*zeroDelaySample);
  }
  const auto smaller = [](double a, double b) { return std::abs(a) < std::abs(b); };
  const auto largest = std::max_element(impulseResponse.begin(), impulseResponse.end(), smaller);
  return static_cast<std::size_t>(largest - impulseResponse.begin());
}

void
Transducer::Resample(double from, double to)
{
  constexpr double SameRate = 1e-3;    // a table's times are rounded
  constexpr double MostRatio = 1e3;    // beyond it, a unit is wrong
  constexpr double SincZeros = 16.0;   // on each side, which leaves the lower 90 % of the band as it is
  const double     stride = from / to; // in old samples
  if (from == 0.0 || !(to > 0.0 && std::isfinite(to)) || std::abs(stride - 1.0) < SameRate ||
      KernelZero() >= impulseResponse.size()) // what is unusable is refused with the whole acquisition
  {
    return;
  }
  if (!(stride <= MostRatio && stride >= 1.0 / MostRatio))
  {
    Refuse("The impulse response has a sampling rate of ", from, " MHz, and the traces of ", to, ". Check its times.");
  }
  // Each new sample is a sum under a windowed sinc, which passes only what both rates can hold.
  const auto          zero = static_cast<double>(KernelZero());
  const auto          last = static_cast<Offset>(impulseResponse.size() - 1);
  const double        lobe = std::max(stride, 1.0);
  const Offset        first = Ceil(-zero / stride);
  std::vector<double> resampled;
  for (Offset n = first; n <= Floor((static_cast<double>(last) - zero) / stride); ++n)
  {
    const double place = zero + static_cast<double>(n) * stride;
    double       sum = 0.0;
    for (Offset old = std::max<Offset>(Ceil(place - SincZeros * lobe), 0);
         old <= std::min(Floor(place + SincZeros * lobe), last);
         ++old)
    {
      const double x = (static_cast<double>(old) - place) / lobe;
      sum +=
        impulseResponse[old] * (x == 0.0 ? 1.0 : std::sin(Pi * x) / (Pi * x)) * Rise(1.0 - std::abs(x) / SincZeros);
    }
    resampled.push_back(sum / lobe);
  }
  impulseResponse = std::move(resampled);
  zeroDelaySample = static_cast<int>(-first);
}

double
Transducer::BandGain(double frequency) const
{
  return centerFrequency > 0.0 ? std::exp(-0.5 * Square((frequency - centerFrequency) / BandSigma())) : 1.0;
}

double
Transducer::BandSigma() const
{
  const double widthPerSigma = std::sqrt(8.0 * std::log(2.0)); // of a Gaussian, at half its height
  return centerFrequency > 0.0 ? centerFrequency * bandwidth / widthPerSigma : 0.0;
}

bool
Transducer::operator==(const Transducer & other) const
{
  return centerFrequency == other.centerFrequency && bandwidth == other.bandwidth &&
         impulseResponse == other.impulseResponse && width == other.width && zeroDelaySample == other.zeroDelaySample;
}

bool
Acquisition::operator==(const Acquisition & other) const
{
  return surface == other.surface && wave == other.wave && time == other.time && soundSpeed == other.soundSpeed &&
         transducer == other.transducer && medium == other.medium && fNumber == other.fNumber &&
         projector == other.projector;
}

void
RequireUsable(const Acquisition & acquisition)
{
  const SampleTimes & time = acquisition.time;
  RequirePositive(acquisition.soundSpeed, "The geometry's sound speed, in m/s,");
  RequirePositive(time.step, "The sampling interval");
  if (time.count < 2 || !std::isfinite(time.start))
  {
    Refuse(
      "A trace needs at least 2 samples and a finite start time, but has ", time.count, " from ", time.start, " us.");
  }
  RequireUsable(acquisition.transducer, 1.0 / time.step);
  RequireUsable(acquisition.medium, acquisition.surface, acquisition.soundSpeed);
  if (acquisition.fNumber != 0.0)
  {
    RequirePositive(acquisition.fNumber, "The f-number");
  }
}

WaveModel
ResolveWave(WaveModel wanted, unsigned dimension)
{
  if (wanted == WaveModel::Automatic)
  {
    return dimension == 2 ? WaveModel::Cylindrical : WaveModel::Spherical;
  }
  if ((wanted == WaveModel::Spherical) != (dimension == 3))
  {
    Refuse("The wave model ",
           wanted,
           " does not go with a ",
           dimension,
           "D grid. Use ",
           dimension == 2 ? "2d or sheet." : "3d.");
  }
  return wanted;
}

Interval
PathRange(const Contrast & contrast, const Grid & grid, const Vec3 & position)
{
  const Interval distances = DistanceRange(grid, position);
  if (contrast.IsZero())
  {
    return distances;
  }
  const Vec3 index = IndexOf(grid, position);
  Vec3       nearest;
  Vec3       farthest;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    const auto last = static_cast<double>(grid.size[axis] - 1);
    nearest[axis] = std::clamp(index[axis], 0.0, last);
    farthest[axis] = index[axis] < 0.5 * last ? last : 0.0;
  }
  return { distances.low + contrast.Along(position, grid.Point(nearest)),
           distances.high + contrast.Along(position, grid.Point(farthest)) };
}

std::optional<std::string>
WhyInaudible(const Acquisition & acquisition, const Grid & grid)
{
  const SampleTimes path = acquisition.Path();
  const Contrast    contrast = acquisition.MediumContrast();
  Interval          all{ HUGE_VAL, 0.0 };
  for (const Vec3 & position : acquisition.surface.positions)
  {
    const Interval own = PathRange(contrast, grid, position);
    if (own.low < path.End() && own.high > path.start && path.End() > 0.0)
    {
      return {};
    }
    all = { std::min(all.low, own.low), std::max(all.high, own.high) };
  }
  return Text(
    "The recording cannot hear the grid: it covers sound paths of ",
    path.start,
    " to ",
    path.End(),
    " mm, but the grid lies ",
    all.low,
    " to ",
    all.high,
    " mm from the detectors. Check the sampling rate, sound speed and start time, the detector positions, and the "
    "grid's center and spacing.");
}

void
RequireAudible(const Acquisition & acquisition, const Grid & grid)
{
  if (const std::optional<std::string> reason = WhyInaudible(acquisition, grid))
  {
    Refuse(*reason);
  }
}
} // namespace itk::pat
