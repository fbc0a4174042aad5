// Which channels are dead or saturated.
#pragma once

#include "core/Workers.h"
#include "itkPhotoacousticSettings.h"

namespace itk::pat
{
/** Finite traces [channel][time], of which the first `muted` samples do not count. */
struct Channels
{
  const float * traces = nullptr;
  std::size_t   count = 0;
  SampleTimes   time;
  std::size_t   muted = 0;

  [[nodiscard]] const float *
  Trace(std::size_t channel) const
  {
    return traces + channel * time.count;
  }
};

/** The first sample after the laser's spike; `muted` if there is none. */
std::size_t
EndOfSpike(const Channels & channels);

/** Lists the dead and the saturated channels by their numbers in `kept`. `positions` are those of all detectors, and
 * say which are neighbours; without them, adjacent rows are. */
ChannelReport
JudgeChannels(const Channels &                 channels,
              const std::vector<std::size_t> & kept,
              const std::vector<Vec3> *        positions,
              const Workers &                  workers);
} // namespace itk::pat
