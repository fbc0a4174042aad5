// The frequencies of traces, in which the primal-dual solver takes steps of their own lengths.
#pragma once

#include "core/Fft.h"
#include "core/Workers.h"
#include "regularize/Denoiser.h"

namespace itk::pat
{
/** Two traces at a time make one complex line. Factors that are real and even in the frequency keep them apart. */
class TracePairs
{
public:
  TracePairs(std::size_t traces, std::size_t samples);

  [[nodiscard]] std::size_t
  Count() const
  {
    return DivideUp(m_Traces, 2);
  }

  /** The number of frequencies. */
  [[nodiscard]] std::size_t
  Length() const
  {
    return m_Fft.Length();
  }

  /** Calls visit(pair, spectrum) for each pair, on any thread. The transform keeps sums of squares. The
   * traces are then replaced by those of what the visit has left in the spectrum. */
  void
  Visit(Pixels &                                                      traces,
        const std::function<void(std::size_t, ComplexFft::Value *)> & visit,
        const Workers &                                               workers) const;

  /** For each frequency, about the largest gain of A A* there, from noisy traces that A has made and what A A* makes of
   * those. It follows the transducer's band, and rises where the detectors are too few for the waves. */
  [[nodiscard]] Pixels
  MeasureGains(const Pixels & before, const Pixels & after) const;

private:
  std::size_t m_Traces;
  std::size_t m_Samples;
  ComplexFft  m_Fft;
};
} // namespace itk::pat
