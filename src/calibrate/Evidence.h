// A scan's traces, made ready to be compared view by view.
#pragma once

#include "acquisition/Acquisition.h"
#include "calibrate/Sectors.h"
#include "core/Workers.h"

namespace itk::pat
{
struct Evidence
{
  /** It removes the phase of the transducer and the medium's attenuation, and adds `phase`, in degrees.
   * `center` is where the sectors are seen from. */
  Evidence(const Acquisition & acquisition,
           const float *       traces,
           const Vec3 &        center,
           double              phase,
           const Workers &     workers);

  /** Each trace rolled round by a time of its own: the same spectra, and no source that two detectors share. */
  [[nodiscard]] std::vector<float>
  Scrambled(const std::vector<float> & traces) const;

  Sectors            sectors;
  std::vector<float> real;      /**< In the sectors' order, with a largest value of 1. */
  std::vector<float> imaginary; /**< Their Hilbert transforms. */
};
} // namespace itk::pat
