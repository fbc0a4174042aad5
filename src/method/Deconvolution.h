// Undoes a transducer's response in the traces: all of it that the noise allows, or only its phase.
#pragma once

#include "acquisition/Acquisition.h"
#include "core/Fft.h"
#include "core/Workers.h"

#include <complex>
#include <functional>
#include <vector>

namespace itk::pat
{
/** Planned once; any number of threads may apply it. */
class Deconvolution
{
public:
  /** A factor for each frequency of Fft(), from 0 to the Nyquist limit. */
  using Filter = std::vector<std::complex<double>>;

  explicit Deconvolution(const Acquisition & acquisition);

  /** Of a trace and the gap after it. */
  [[nodiscard]] std::size_t
  Length() const
  {
    return m_Fft.Length();
  }

  /** The squared gain at each frequency, over the greatest. */
  [[nodiscard]] const std::vector<double> &
  Power() const
  {
    return m_Power;
  }

  /** What multiplies the damping at each frequency: the noise's power over an image's, relative to the band's centre.
   */
  [[nodiscard]] const std::vector<double> &
  DampingShape() const
  {
    return m_DampingShape;
  }

  /** conj(h) / (|h|^2 + damping shape max |h|^2) */
  [[nodiscard]] Filter
  Wiener(double damping) const;

  /** conj(h) / |h|, which leaves a response of zero phase, and the noise as it was. */
  [[nodiscard]] Filter
  PhaseOnly() const;

  /** The gain that is left after PhaseOnly(), by the wavenumber in radians per mm. */
  [[nodiscard]] std::function<double(double)>
  GainLeft() const;

  /** Filters a sinogram. Input and output may be the same memory. */
  void
  Apply(const Filter & filter, const float * traces, float * filtered, const Workers & workers) const;

private:
  std::size_t         m_Traces;
  SampleTimes         m_Path;
  Transducer          m_Transducer;
  double              m_Rate; /**< In MHz. */
  ComplexFft          m_Fft;
  Filter              m_Kernel; /**< The spectrum of the measured response alone. */
  Filter              m_Response;
  double              m_GreatestPower = 0.0;
  std::vector<double> m_Power;
  std::vector<double> m_DampingShape;
  std::vector<float>  m_Fade; /**< Across the gap, from 0 to 1. */
};
} // namespace itk::pat
