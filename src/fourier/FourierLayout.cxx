#include "fourier/FourierLayout.h"

#include "core/Box.h"
#include "core/Fft.h"
#include "core/Refuse.h"
#include "fourier/Harmonics.h"
#include "fourier/Window.h"
#include "trace/BandLimit.h"

namespace itk::pat
{
namespace
{
/** The band ends where the source's spectrum has fallen to this share of its peak. Simulated waves show all of it,
 * whereas the inversion's highest wavenumbers hold only noise. */
constexpr double SimulatedFloor = 2e-4;
constexpr double InvertedFloor = 5e-3;

/** A detector, or a point of the grid, may be this share of the shortest wavelength off its place. */
constexpr double Misplacement = 0.01;

constexpr double MostTilt = 1e-2; // of a detector's normal, in radians

/** The filtered traces fade out over so many of the shortest wavelengths. */
constexpr double FadeWavelengths = 8.0;

/** A filtered trace ends so many of the source's shortest half waves after the recording. */
constexpr double RingingHalfWaves = 12.0;

/** The Abel integrals of 2D waves are exact up to this share of their samples' Nyquist limit. */
constexpr double AbelBand = 0.7;

/** A period may be this much longer than it must, if that saves a chirp transform. */
constexpr double LongestPeriod = 1.4;

/** Beyond so many steps in a period, single precision no longer resolves a wavenumber. */
constexpr double MostSteps = 2e4;

/** In nanoseconds: for each radius of a trace that is filtered, each wave vector, and each point of a turned grid. */
constexpr double PerRadius = 5.0;
constexpr double PerWaveVector = 4.0;
constexpr double PerTap = 0.6;

double
BandOf(const Recording & recording, const RadialSource & source, double cutoff)
{
  constexpr int Trials = 256;
  const double  floor = recording.weight == TimeWeight::None ? SimulatedFloor : InvertedFloor;
  double        peak = 0.0;
  double        band = 0.0;
  for (int n = 0; n < Trials; ++n)
  {
    const double k = StopBand * cutoff * n / Trials;
    const double value = std::abs(source.spectrum(k)) * LowPass(k / cutoff);
    peak = std::max(peak, value);
    band = value >= floor * peak ? StopBand * cutoff * (n + 1) / Trials : band;
  }
  return band;
}

/** Takes the grid's own points, if each of its axes lies along one of the lattice's. */
bool
Align(const Grid & grid, FourierLayout & layout)
{
  const Grid &                places = layout.lattice.places;
  const Vec3                  origin = places.Local(grid.origin);
  const std::array<Offset, 3> strides{ 1,
                                       static_cast<Offset>(grid.size[0]),
                                       static_cast<Offset>(grid.size[0] * grid.size[1]) };
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    layout.axes[axis].points = { origin[axis], 1.0, 1 };
  }
  for (unsigned own = 0; own < 3; ++own)
  {
    const double length = static_cast<double>(grid.size[own] - 1) * grid.spacing[own];
    unsigned     axis = 0;
    while (axis < 3 && length * Norm(Cross(grid.axes[own], places.axes[axis])) > Misplacement * 2.0 * Pi / layout.band)
    {
      ++axis;
    }
    if (axis == 3)
    {
      return false;
    }
    if (grid.size[own] > 1)
    {
      const bool backwards = Dot(grid.axes[own], places.axes[axis]) < 0.0;
      layout.axes[axis].points = { origin[axis] - (backwards ? length : 0.0), grid.spacing[own], grid.size[own] };
      layout.strides[axis] = backwards ? -strides[own] : strides[own];
      layout.first += backwards ? strides[own] * static_cast<Offset>(grid.size[own] - 1) : 0;
    }
  }
  return true;
}

Box
BoxAround(const Grid & grid, const Grid & places)
{
  Box box;
  ForEachIndex({ 2, 2, 2 }, [&](const Extent & side, std::size_t) {
    const Extent corner{ side[0] * (grid.size[0] - 1), side[1] * (grid.size[1] - 1), side[2] * (grid.size[2] - 1) };
    box.Include(places.Local(grid.Point(ToVec3(corner))));
  });
  return box;
}

/** Takes points from which the window interpolates anywhere in a box. */
void
Enclose(const Box & box, FourierLayout & layout)
{
  const double step = Pi / (Window::Oversampling * layout.band);
  Offset       stride = 1;
  layout.first = 0;
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    const double steps = std::min((box.high[axis] - box.low[axis]) / step, MostSteps);
    layout.axes[axis].points = { box.low[axis] - static_cast<double>(Window::Before + 1) * step,
                                 step,
                                 static_cast<std::size_t>(Ceil(steps) + Window::Taps + 2) };
    if (axis == 1 && layout.dimension == 2)
    {
      layout.axes[axis].points = { 0.0, 1.0, 1 };
    }
    layout.strides[axis] = stride;
    stride *= static_cast<Offset>(layout.axes[axis].points.count);
  }
}

double
Last(const SampleTimes & points)
{
  return points.At(static_cast<double>(points.count - 1));
}

/** The greatest distance along an axis between a detector and a point. */
double
Farthest(const SampleTimes & detectors, double low, double high)
{
  return std::max(high - detectors.start, Last(detectors) - low);
}

/** The quickest period from the least one on: it is a whole number of the detectors' steps, or the points', or both. */
double
ChoosePeriod(const FourierLayout::Axis & axis, double least, double band)
{
  double best = least;
  double bestTime = HUGE_VAL;
  for (const SampleTimes & points : { axis.detectors, axis.points })
  {
    const auto fewest = static_cast<std::size_t>(points.count > 1 ? std::ceil(least / points.step) : 0.0);
    for (std::size_t steps = FastLength(std::max(fewest, points.count)); points.count > 1;
         steps = FastLength(steps + 1))
    {
      const double period = static_cast<double>(steps) * points.step;
      const double harmonics = band * period / (2.0 * Pi);
      if (period > LongestPeriod * least && bestTime < HUGE_VAL)
      {
        break;
      }
      // The work along the other axes grows with the number of harmonics too.
      constexpr double PerHarmonic = 8.0;
      const double     time = Harmonics::Time(axis.detectors, period, harmonics) +
                          Harmonics::Time(axis.points, period, harmonics) + PerHarmonic * harmonics;
      best = time < bestTime ? period : best;
      bestTime = std::min(time, bestTime);
    }
  }
  return best;
}

/** How far from a detector its filtered trace is not zero. */
double
Earshot(const Recording & recording, const RadialSource & source, double band)
{
  const bool hasTail = recording.wave != WaveModel::Spherical && recording.weight != TimeWeight::None &&
                       (recording.completeTail || recording.wave == WaveModel::Sheet);
  return hasTail ? HUGE_VAL : std::max(recording.time.End(), 0.0) + source.support + RingingHalfWaves * Pi / band;
}

std::string
ObstacleOf(const Recording & recording, const std::optional<DetectorLattice> & lattice, double band)
{
  if (!recording.contrast.IsZero())
  {
    return "the sound speed is not the same everywhere";
  }
  if (recording.fNumber > 0.0)
  {
    return "an f-number gives each depth another aperture";
  }
  if (!lattice)
  {
    return "the detectors are not evenly spaced points on a line or in a rectangular raster";
  }
  if (const double tolerated = Misplacement * 2.0 * Pi / band; !(lattice->deviation <= tolerated))
  {
    return Text("the detectors are not evenly spaced points on a line or in a rectangular raster: one is ",
                lattice->deviation,
                " mm off the nearest, where ",
                tolerated,
                " mm would do");
  }
  const auto tilted = [&](const Vec3 & normal) { return Norm(Cross(normal, lattice->places.axes[2])) > MostTilt; };
  if (recording.weight == TimeWeight::Universal &&
      std::any_of(recording.normals.begin(), recording.normals.end(), tilted))
  {
    return "the detectors do not all look straight ahead";
  }
  return "";
}
} // namespace

std::optional<FourierLayout>
LayOutFourier(const Recording & recording, const RadialSource & source, const Grid & grid, std::string & obstacle)
{
  FourierLayout layout;
  layout.dimension = grid.dimension;
  // A source without a band of its own is cut off as radial tables at half a pixel do it.
  layout.cutoff = std::min({ Pi / recording.time.step, source.cutoff, 4.0 * Pi / SpacingRange(grid).low });
  layout.band = BandOf(recording, source, layout.cutoff);
  std::optional<DetectorLattice> lattice =
    FindLattice(recording.positions, grid.dimension, recording.normals.empty() ? Vec3() : recording.normals[0]);
  obstacle = ObstacleOf(recording, lattice, layout.band);
  if (!obstacle.empty())
  {
    return {};
  }
  layout.lattice = std::move(*lattice);
  const Grid & places = layout.lattice.places;
  const Box    box = BoxAround(grid, places);
  layout.isAligned = Align(grid, layout);
  if (!layout.isAligned)
  {
    Enclose(box, layout);
  }

  Vec3 nearest;
  Vec3 farthest;
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    const SampleTimes detectors = layout.axes[axis].detectors = { 0.0, places.spacing[axis], places.size[axis] };
    nearest[axis] = std::max({ box.low[axis] - Last(detectors), -box.high[axis], 0.0 });
    farthest[axis] = Farthest(detectors, box.low[axis], box.high[axis]);
  }
  layout.needed = { Norm(nearest), Norm(farthest) };
  layout.fade = FadeWavelengths * 2.0 * Pi / layout.band;
  const double reach = std::min(layout.needed.high + layout.fade, Earshot(recording, source, layout.band));
  const double step = (grid.dimension == 2 ? AbelBand : 1.0) * Pi / layout.band;

  // A detector's copies, a period apart, are beyond the reach of every point.
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    FourierLayout::Axis & own = layout.axes[axis];
    const double least = std::max(farthest[axis] + reach, Last(own.points) - own.points.start + own.points.step);
    const double finest = std::min(
      { step, own.detectors.count > 1 ? own.detectors.step : step, own.points.count > 1 ? own.points.step : step });
    if (!(least < MostSteps * finest))
    {
      obstacle = Text("distances of ", least, " mm are too long for it beside steps of ", finest, " mm");
      return {};
    }
    if (axis != 1 || grid.dimension == 3)
    {
      own.period = ChoosePeriod(own, least, layout.band);
      own.harmonics = std::floor(layout.band * own.period / (2.0 * Pi)) + 1.0;
    }
  }
  layout.radii = { 0.5 * step, step, static_cast<std::size_t>(Ceil(reach / step)) };
  layout.radialPeriod =
    step * static_cast<double>(FastLength(Ceil(2.0 * Window::Oversampling * static_cast<double>(layout.radii.count))));
  layout.wavenumbers = 2.0 * std::ceil(0.5 * (layout.band * layout.radialPeriod / (2.0 * Pi) + Window::Taps));
  return layout;
}

double
FourierLayout::Time() const
{
  const auto [x, y, z] = axes;
  const auto count = [](const SampleTimes & points) { return static_cast<double>(points.count); };
  const auto line = [](const Axis & axis, const SampleTimes & points, double share) {
    return Harmonics::Time(points, axis.period, share * axis.harmonics);
  };
  // The band is a ball: each of these is the share of its box that a step visits.
  constexpr double Triangle = 0.5;
  constexpr double Disc = Pi / 4.0;
  const double     ball = dimension == 3 ? Pi / 6.0 : Disc;
  const double     detectors = count(x.detectors) * count(y.detectors);
  const double     points = count(x.points) * count(y.points) * count(z.points);
  return detectors * (PerRadius * (dimension == 3 ? 1.0 : 2.0) * count(radii) +
                      0.5 * Harmonics::Time(radii, radialPeriod, wavenumbers)) +
         0.5 * count(y.detectors) * wavenumbers * line(x, x.detectors, Triangle) +
         x.harmonics *
           (Triangle * wavenumbers * line(y, y.detectors, Triangle) + ball * y.harmonics * z.harmonics * PerWaveVector +
            Disc * z.harmonics * line(y, y.points, Disc) + count(y.points) * line(z, z.points, Disc)) +
         0.5 * count(y.points) * count(z.points) * line(x, x.points, 1.0) +
         (isAligned ? 0.0 : PerTap * points * std::pow(Window::Taps, dimension));
}

double
FourierLayout::Bytes() const
{
  const auto [x, y, z] = axes;
  const auto   count = [](const SampleTimes & points) { return static_cast<double>(points.count); };
  const double slabs =
    x.harmonics * std::max(0.5 * wavenumbers * count(y.detectors), count(y.points) * count(z.points));
  const double box = isAligned ? 0.0 : count(x.points) * count(y.points) * count(z.points);
  return sizeof(float) * (2.0 * slabs + box + 4.0 * y.harmonics * (wavenumbers + z.harmonics));
}
} // namespace itk::pat
