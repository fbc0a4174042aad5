// The attenuation of an acquisition's medium, as its traces meet it.
#pragma once

#include "acquisition/Acquisition.h"
#include "trace/Attenuation.h"

namespace itk::pat
{
/** For traces at the given points and times, which need not be the recorded ones. */
inline Attenuation::Setting
LossSetting(const Acquisition & acquisition, const std::vector<Vec3> & positions, const SampleTimes & path)
{
  return { acquisition.medium.attenuation,
           path,
           MillimetresPerMicrosecond * acquisition.soundSpeed,
           acquisition.medium.body.DistancesFrom(positions, acquisition.surface.dimension) };
}
} // namespace itk::pat
