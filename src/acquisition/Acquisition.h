// The one value that says how a scan was made. Every method is planned from it.
#pragma once

#include "core/Grids.h"
#include "medium/Contrast.h"
#include "surface/Surface.h"

namespace itk::pat
{
/** Speeds are in m/s, but lengths in mm and times in microseconds. */
constexpr double MillimetresPerMicrosecond = 1e-3;

/** How real detectors differ from ideal points. Zero or empty means ideal. */
struct Transducer
{
  double              centerFrequency = 0.0; /**< In MHz. */
  double              bandwidth = 0.0;       /**< The full width at half amplitude, over the centre frequency. */
  std::vector<double> impulseResponse{};     /**< At the data's sampling rate. */
  double              width = 0.0;           /**< In mm: the length of a flat element in 2D, its diameter in 3D. */
  std::optional<int>  zeroDelaySample{};     /**< Of the impulse response; by default its largest. */

  /** True if it changes the traces' spectrum. */
  [[nodiscard]] bool
  Filters() const
  {
    return centerFrequency > 0.0 || !impulseResponse.empty();
  }

  /** The impulse response, or a single 1 if there is none. */
  [[nodiscard]] std::vector<double>
  Kernel() const;

  /** The sample of Kernel() that has no delay. */
  [[nodiscard]] std::size_t
  KernelZero() const;

  /** Takes the impulse response from one rate to another, in MHz, about its zero of time. A rate of 0 is unknown. */
  void
  Resample(double from, double to);

  /** The gain of the Gaussian band at a frequency in MHz; 1 if there is no band. */
  [[nodiscard]] double
  BandGain(double frequency) const;

  /** The standard deviation of the Gaussian band, in MHz. */
  [[nodiscard]] double
  BandSigma() const;

  bool
  operator==(const Transducer & other) const;
};

struct Acquisition
{
  Surface     surface;
  WaveModel   wave = WaveModel::Cylindrical;
  SampleTimes time;             /**< In microseconds. */
  double      soundSpeed = 0.0; /**< The water's, in m/s. The numerics read it through Path() and MediumContrast(). */
  Transducer  transducer{};
  Medium      medium{};
  double      fNumber = 0.0; /**< The direct methods let a pixel hear an aperture of its depth over this; 0 for all. */
  ProjectorKind projector = ProjectorKind::Automatic;

  [[nodiscard]] Contrast
  MediumContrast() const
  {
    return { medium, soundSpeed };
  }

  /** The time axis as path length in mm. */
  [[nodiscard]] SampleTimes
  Path() const
  {
    const double speed = MillimetresPerMicrosecond * soundSpeed;
    return { speed * time.start, speed * time.step, time.count };
  }

  /** The number of values in one sinogram. */
  [[nodiscard]] std::size_t
  SampleCount() const
  {
    return surface.positions.size() * time.count;
  }

  bool
  operator==(const Acquisition & other) const;
};

/** Settles WaveModel::Automatic, and refuses a model that does not go with the dimension. */
WaveModel
ResolveWave(WaveModel wanted, unsigned dimension);

/** Refuses a speed, a sampling, a transducer or a medium that nothing can be computed with. */
void
RequireUsable(const Acquisition & acquisition);

/** The shortest and the longest path from a detector to a grid, through a medium. */
Interval
PathRange(const Contrast & contrast, const Grid & grid, const Vec3 & position);

/** A message, if no point of the grid is heard by any detector during the recording. */
std::optional<std::string>
WhyInaudible(const Acquisition & acquisition, const Grid & grid);
/** Refuses such a grid. */
void
RequireAudible(const Acquisition & acquisition, const Grid & grid);
} // namespace itk::pat
