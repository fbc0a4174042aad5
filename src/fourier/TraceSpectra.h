// From traces to the Fourier transforms of their filtered selves, spread around a detector, and back.
#pragma once

#include "fourier/FourierLayout.h"
#include "fourier/Harmonics.h"

#include <mutex>

namespace itk::pat
{
/** A filtered trace q, as the function q(|x|) in space, has the transform A(|k|). The spectrum is what the window
 * interpolates to A in 2D, and to k A in 3D. Planned once; any number of threads may use it. */
class TraceSpectra
{
public:
  struct Scratch
  {
    TraceFilter::Scratch                radial;
    std::optional<TraceFilter::Scratch> abel;
    Harmonics::Scratch                  harmonics;
  };

  TraceSpectra(const Recording & recording, const RadialSource & source, const FourierLayout & layout);

  [[nodiscard]] Scratch
  MakeScratch(bool transposed) const;

  /** For the detectors at up to PanelWidth places, of which some may be Nobody. The spectra lie in a row. */
  void
  Apply(const float * traces, const std::size_t * detectors, std::size_t count, float * spectra, Scratch & scratch)
    const;

  void
  ApplyTransposed(const float *       spectra,
                  const std::size_t * detectors,
                  std::size_t         count,
                  float *             traces,
                  Scratch &           scratch) const;

private:
  struct Filters
  {
    TraceFilter                radial;
    std::optional<TraceFilter> abel; /**< In 2D it sums q(|x|) along lines, whose cosine transform is A. */
  };

  std::size_t         m_Samples;
  std::size_t         m_Wavenumbers;
  std::vector<double> m_Gains;
  std::vector<float>  m_Weights;   /**< For each radius: itself, and the fading. */
  std::vector<float>  m_Sharpened; /**< For each radius: what undoes the window's blur. */
  Harmonics           m_Harmonics;

  Filters                m_Filters;
  mutable Filters        m_Transposed;
  mutable std::once_flag m_TransposedOnce;
};
} // namespace itk::pat
