// The sizes of everything in the Fourier projector, and what they cost. Nothing is allocated or planned for it.
#pragma once

#include "fourier/DetectorLattice.h"
#include "trace/Projector.h"

#include <string>

namespace itk::pat
{
/** Lengths are in mm from the lattice's origin, along its axes: x along its rows, y across them, and z its normal. */
struct FourierLayout
{
  /** One axis. Its period is so long that no wave wraps round into the grid. */
  struct Axis
  {
    SampleTimes detectors;
    SampleTimes points; /**< The grid's own, or else those of a fine box around it. */
    double      period = 1.0;
    double      harmonics = 1.0; /**< A whole number. */

    [[nodiscard]] double
    Wavenumber(std::size_t harmonic) const
    {
      return 2.0 * Pi * static_cast<double>(harmonic) / period;
    }
  };

  DetectorLattice     lattice;
  unsigned            dimension = 3;
  std::array<Axis, 3> axes;

  /** If the grid's axes are the lattice's in some order: the steps in an image along x, y and z, and its first place.
   */
  bool                  isAligned = false;
  std::array<Offset, 3> strides{};
  Offset                first = 0;

  double cutoff = 0.0; /**< The source is faded out around this wavenumber. */
  double band = 0.0;   /**< The source has next to nothing above this wavenumber. */

  Interval    needed{};   /**< The distances between detectors and the grid. */
  double      fade = 0.0; /**< Beyond those, the filtered traces fade out over this length. */
  SampleTimes radii;      /**< At which the filtered traces are sampled. */
  double      radialPeriod = 0.0;
  double      wavenumbers = 0.0; /**< How many of that period's harmonics a trace's spectrum has: an even number. */

  /** Of one application on one core, in nanoseconds, roughly. */
  [[nodiscard]] double
  Time() const;

  [[nodiscard]] double
  Bytes() const;
};

/** Nothing, and the reason in `obstacle`, if transforms would not give the radial sums. */
std::optional<FourierLayout>
LayOutFourier(const Recording & recording, const RadialSource & source, const Grid & grid, std::string & obstacle);
} // namespace itk::pat
