// From a scanner's raw traces to ones that the methods can use, with a report on the channels.
#pragma once

#include "core/Workers.h"
#include "itkPhotoacousticSettings.h"
#include "trace/Convolution.h"

namespace itk::pat
{
/** The detectors that are not skipped, in order. Refuses an index that does not exist, and skipping them all. */
std::vector<std::size_t>
KeptDetectors(std::size_t detectors, const std::vector<std::size_t> & skipped);

/** Turns raw traces [detector][time] into those of the kept detectors. Planned once, applied often. */
class Preparation
{
public:
  /** The times are in microseconds. */
  Preparation(const PreparationSettings & settings, std::size_t detectors, const SampleTimes & time);

  /** The positions of all detectors may be null. They serve the report. */
  ChannelReport
  Apply(const float * raw, const std::vector<Vec3> * positions, float * prepared, const Workers & workers) const;

private:
  PreparationSettings          m_Settings;
  SampleTimes                  m_Time;
  std::vector<std::size_t>     m_Kept;
  std::size_t                  m_Muted;  /**< The number of samples at the start of each trace that are set to zero. */
  std::unique_ptr<Convolution> m_Filter; /**< The band-pass and the phase, if there is either. */
};
} // namespace itk::pat
