// Attenuation by a power law, with the dispersion that causality ties to it: a filter that changes along the trace.
#pragma once

#include "core/Workers.h"
#include "medium/Medium.h"
#include "trace/BandMatrix.h"

namespace itk::pat
{
/** A sample at the path t has crossed max(0, t - e) of tissue, where e is its detector's distance from the body. So one
 * matrix serves all traces, each shifted by its own e. Planned once; any number of threads may apply it. */
class Attenuation
{
public:
  /** What the matrix is made for. */
  struct Setting
  {
    PowerLaw            law;
    SampleTimes         path;       /**< The time axis in mm of water. */
    double              soundSpeed; /**< In mm/us. */
    std::vector<double> entries;    /**< The e of each trace, in mm. */
  };

  /** The map from lossless traces to lossy ones. */
  static Attenuation
  Forward(const Setting & setting);

  /** The noise's power over the lossless signal's. It rises steeply above a corner, where the signal ends. */
  struct Damping
  {
    double level = 0.0;
    double corner = HUGE_VAL; /**< In MHz. */

    [[nodiscard]] double
    At(double frequency) const
    {
      return level * (1.0 + Square(Square(Square(frequency / corner))));
    }
  };

  /** Its inverse, in which a frequency that has kept the share a of its amplitude is raised by (1 + d) a / (a^2 + d),
   * with d the damping there. */
  static Attenuation
  Inverse(const Setting & setting, const Damping & damping);

  [[nodiscard]] Attenuation
  Transposed() const;

  /** Input and output may be the same memory. */
  void
  Apply(const float * input, float * output, const Workers & workers) const;

private:
  Attenuation() = default;
  Attenuation(const Setting & setting, const Damping & damping);

  std::size_t         m_Samples = 0;
  std::vector<Offset> m_FirstRows; /**< The row of each trace's first sample. */
  BandMatrix          m_Matrix;
};

/** The share of its amplitude that a wave of a frequency, in MHz, keeps over a length, in mm. */
double
Transmission(const PowerLaw & law, double frequency, double length);

/** The time, in microseconds, by which dispersion delays the crests of a frequency, in MHz, in each mm. */
double
PhaseDelay(const PowerLaw & law, double frequency);
} // namespace itk::pat
