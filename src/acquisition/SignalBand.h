// How a scan's signal is spread over wavenumbers, and so how fine a lattice has to be to explain it.
#pragma once

#include "acquisition/Acquisition.h"

#include <vector>

namespace itk::pat
{
class SignalBand
{
public:
  /** Averages the spectra of some of the traces. What is left near the Nyquist frequency is taken for white noise. */
  SignalBand(const Acquisition & acquisition, const float * traces);

  /** The largest spacing, in mm, at which a lattice misses only a negligible part of the signal. */
  [[nodiscard]] double
  ResolvingSpacing() const;

  /** The largest at which it can explain this share of the signal's energy. */
  [[nodiscard]] double
  SpacingThatHolds(double share) const;

  /** The largest at which it can explain enough to be of any use. */
  [[nodiscard]] double
  HearingSpacing() const;

  /** The noise's share of the traces' energy. */
  [[nodiscard]] double
  NoiseShare() const;

private:
  /** The spacing that just holds the lowest bins with this much of the signal's energy. */
  [[nodiscard]] double
  SpacingFor(double energy) const;

  double              m_SamplePath;
  double              m_Noise = 0.0; /**< Its energy in all bins. */
  std::vector<double> m_Cumulative;  /**< The signal's energy in the bins up to each. */
};
} // namespace itk::pat
