// An array that was moved or turned from measurement to measurement, as one array of many detectors.
#pragma once

#include "itkPhotoacousticGrid.h"
#include "itkWaveDataFileReader.h"

namespace itk::pat
{
/** The scanner is turned about its x, y and z axes, in that order and in radians, and then moved, in mm. */
struct Pose
{
  Vec3 shift;
  Vec3 angles;

  [[nodiscard]] Vec3
  Apply(const Vec3 & point) const;
};

/** What a file says of its measurements. */
struct Measurements
{
  std::vector<Pose> poses{};
  std::size_t       perImage = 0; /**< 0 if the file does not say. */

  [[nodiscard]] bool
  Move() const;
};

/** Joins the frames of `information`, one for each pose, as the file or `join` asks. It names the poses as applied or
 * not.
 */
void
JoinPoses(const Measurements & measurements, std::optional<bool> join, WaveDataInformation & information);
} // namespace itk::pat
