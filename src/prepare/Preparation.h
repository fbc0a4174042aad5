#pragma once

#include "core/Workers.h"
#include "itkPhotoacousticSettings.h"

namespace itk::pat
{
/** The detectors that are not skipped, in order. Refuses an index that does not exist, and skipping them all. */
std::vector<std::size_t>
KeptDetectors(std::size_t detectors, const std::vector<std::size_t> & skipped);

/** Turns raw traces [detector][time] into those of the kept detectors. The time axis is in microseconds. */
ChannelReport
PrepareTraces(const PreparationSettings & settings,
              const float *               raw,
              std::size_t                 detectors,
              const SampleTimes &         time,
              float *                     prepared,
              const Workers &             workers);
} // namespace itk::pat
