#pragma once

#include "core/Enums.h"
#include "itkPhotoacousticGrid.h"
#include "trace/TraceFilter.h"

#include <functional>

namespace itk::pat
{
/** A radial source, in mm. Its wave at distance r is P(r, t). */
struct RadialSource
{
  std::function<double(double)> spectrum; /**< The unitary Fourier transform at |k|. */
  double                        support = 0.0;
  double cutoff = 0.0; /**< Wavenumbers above this, and above the samples' Nyquist limit, are faded out. */
};

/** What multiplies the samples in q(r) = sum_j weight_j g_j P(r, t_j). */
enum class TimeWeight
{
  None,      /**< 1: the transpose of the simulator. */
  Isometric, /**< t dt: the paper's inner product. Sheet data get the filter that stands for it. */
  Universal  /**< dt / t: the universal backprojection formula. Likewise. */
};

struct RadialFilterSpec
{
  WaveModel    wave = WaveModel::Cylindrical;
  SampleTimes  time; /**< As path length. */
  TimeWeight   weight = TimeWeight::None;
  bool         completeTail = false;
  RadialSource source;
  double       step = 0.0; /**< Between radii. */
};

/** The filter from a trace to q(r), as the coefficients of quadratic B-splines at the staggered radii `knots`. */
TraceFilter
MakeRadialFilter(const RadialFilterSpec & spec, const Span & knots);

/** The same as the values of q at the staggered `radii`, from 0 up. */
TraceFilter
MakeRadialSamples(const RadialFilterSpec & spec, const Span & radii);
} // namespace itk::pat
