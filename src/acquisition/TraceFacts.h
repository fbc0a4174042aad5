// What is known about a sinogram from its samples alone: its spectrum, noise, band, spike, channels and drift.
// Preparation, dampings, strengths, advice and calibration all read it here.
//
// NoisePower() is the measure of the noise, of any colour. The others serve where it cannot:
// - NoiseFloor() is read off a spectrum. The band is judged by small differences from that same spectrum, which a
//   second estimate would swamp, and also in recordings that have no quiet stretch.
// - The spike, the arrival and the drift each follow a curve over time, in traces that may be raw. Each takes the level
//   at which its own curve rests: that is in the curve's unit, and holds whatever else moves it.
// An image's noise is another matter, since it has streaks too: see regularize/ImageNoise.h.
#pragma once

#include "acquisition/Acquisition.h"
#include "core/Workers.h"
#include "itkPhotoacousticSettings.h"

namespace itk::pat
{
/** A view of finite traces [channel][time]. */
struct Sinogram
{
  const float * first = nullptr;
  std::size_t   channels = 0;
  SampleTimes   time;
  std::size_t   stride = time.count;

  [[nodiscard]] const float *
  Trace(std::size_t channel) const
  {
    return first + channel * stride;
  }

  /** The same traces from a sample on. */
  [[nodiscard]] Sinogram
  From(std::size_t sample) const
  {
    return {
      first + sample, channels, { time.At(static_cast<double>(sample)), time.step, time.count - sample }, stride
    };
  }

  /** Up to so many traces, evenly picked, which stand for all. */
  [[nodiscard]] std::vector<const float *>
  Probes(std::size_t most) const;
};

inline Sinogram
SinogramOf(const Acquisition & acquisition, const float * traces)
{
  return { traces, acquisition.surface.positions.size(), acquisition.time };
}

/** At even steps from the frequency 0 to the Nyquist limit, and scaled so that white noise gives its variance. */
using Powers = std::vector<double>;

/** The share of a stretch that fades at each end under a Hann window. */
constexpr double HannTaper = 0.5;

/** The mean over stretches of `samples` each, which fade by a `taper` and are padded to an even `length`. */
Powers
MeanPower(const std::vector<const float *> & stretches, std::size_t samples, double taper, std::size_t length);

/** That of whole traces, signal and all, good to about an eighth at each frequency. */
Powers
TracePower(const Sinogram & sinogram, std::size_t length);

/** That of the traces' quietest stretch of time, at as many frequencies as tell its colour on a grid's pixels. */
Powers
NoisePower(const Acquisition & acquisition, const Grid & grid, const float * traces);

/** The power of the quietest eighth of a spectrum, among its `highest` eighths. Several find the noise beside a band
 * that reaches the Nyquist limit; but the least of several lies a little too low. */
double
NoiseFloor(const Powers & power, std::size_t highest);

/** How the signal is spread over wavenumbers, and so how fine a lattice has to be to explain it. */
class SignalBand
{
public:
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

enum class LowFrequencies : std::uint8_t
{
  Unknown, /**< Noise hides them, or there are no samples to judge by. */
  Present,
  Missing
};

/** Whether traces without offsets still hold the low frequencies that positive sources must send. */
LowFrequencies
JudgeLowFrequencies(const float * traces, std::size_t detectors, std::size_t samples);

/** The first sample after the laser's spike, of which the `muted` ones are no part; `muted` if there is none. */
std::size_t
EndOfSpike(const Sinogram & sinogram, std::size_t muted = 0);

/** The path, in mm, by which half of the traces' fine detail has arrived. Around an object near a ring's centre, that
 * is about the radius. */
double
MedianPath(const Acquisition & acquisition, const float * traces);

/** Lists the dead, saturated and noisy channels by their numbers in `kept`. The traces must begin after any spike.
 * `positions` are those of all detectors, and say which are neighbours; without them, adjacent rows are. */
ChannelReport
JudgeChannels(const Sinogram &                 sinogram,
              const std::vector<std::size_t> & kept,
              const std::vector<Vec3> *        positions,
              const Workers &                  workers);

/** A straight line over the samples of a trace. */
struct Line
{
  double start = 0.0;
  double slope = 0.0; /**< Per sample. */

  [[nodiscard]] double
  At(double sample) const
  {
    return start + slope * sample;
  }
};

/** Traces whose baselines are to be judged. */
struct JudgedTraces : Sinogram
{
  std::vector<double>
       weights{};     /**< One for each sample, with a sum of 1. Under them a wave that has passed has no mean. */
  bool tails = false; /**< True for 2D waves, which never die out. */
};

/** For each trace, the line through its quiet parts, on which it would lie without its waves. */
std::vector<Line>
FitQuietLines(const JudgedTraces & traces, const Workers & workers);

/** True if those lines have slopes that neither noise nor waves account for. */
bool
DriftIsClear(const JudgedTraces & traces);
} // namespace itk::pat
