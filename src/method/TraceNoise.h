// Measures a sinogram's noise where no wave arrives, and says what the inversion makes of it.
#pragma once

#include "acquisition/Acquisition.h"
#include "core/Fft.h"
#include "regularize/ImageNoise.h"

#include <utility>
#include <vector>

namespace itk::pat
{
/** Planned once; any number of threads may apply it. Powers are scaled so that white noise gives its variance, and are
 * listed at even steps from the frequency 0 to the Nyquist limit. */
class TraceNoise
{
public:
  TraceNoise(const Acquisition & acquisition, const Grid & grid);

  /** The power of the traces' quietest stretch of time, at a few frequencies. */
  [[nodiscard]] std::vector<double>
  QuietPower(const float * traces) const;

  /** The power of whole traces, signal and all, at the frequencies of a transform that is at least as long. */
  [[nodiscard]] std::vector<double>
  WholePower(const ComplexFft & fft, const float * traces) const;

  /** The noise that a direct method's image gets from traces with this QuietPower(). */
  [[nodiscard]] ImageNoise
  InImage(const std::vector<double> & power) const;

private:
  /** The samples that are left without what was muted at the start or padded at the end. */
  [[nodiscard]] std::pair<std::size_t, std::size_t>
  Recorded(const float * traces) const;

  std::size_t              m_Samples;
  std::vector<std::size_t> m_Chosen; /**< Where the traces that are looked at begin. */
  ComplexFft               m_Stretch;
  ImageNoise               m_PerPower; /**< What white noise of variance 1 gives. */
  double                   m_Highest;  /**< The traces' Nyquist limit, in radians per mm. */
};

/** The deviation of the white noise that would call for the same penalty as a sinogram's own. It is greater than that
 * noise's if it is crowded into the band that makes the image. */
double
WhiteEquivalent(const Acquisition & acquisition, const Grid & grid, const float * traces);
} // namespace itk::pat
