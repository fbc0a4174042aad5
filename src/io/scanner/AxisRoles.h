// What each axis of an array of wave data may mean, judged by its shape alone.
#pragma once

#include "core/Enums.h"
#include "io/array/Array.h"

namespace itk::pat
{
/** Where each meaning lies in an array's shape. */
struct AxisRoles
{
  std::size_t                detector = 0;
  std::size_t                time = 1;
  std::optional<std::size_t> frame{};
  std::optional<std::size_t> wavelength{};
  std::optional<std::size_t> row{}; /**< Of a raster. The detector's axis then runs along a row. */

  [[nodiscard]] std::size_t
  Detectors(const Sizes & shape) const
  {
    return shape[detector] * (row ? shape[*row] : 1);
  }

  /** The name of an axis, as WaveDataInformation::storedAxes has it. */
  [[nodiscard]] const char *
  Name(std::size_t axis) const;
};

/** What a format says of the order of its axes. */
enum class AxisOrder
{
  Free,
  Ipasc,      /**< Detector, time, wavelength and frame, or the reverse. */
  FramesFirst /**< Frame, wavelength, detector and time. */
};

/** What the user says of the axes. A count that is not known is 0. */
struct AxisHints
{
  TimeAxis    timeAxis = TimeAxis::Automatic;
  std::size_t detectors = 0;
  bool        raster = false;
  std::size_t detectorsPerRow = 0;
};

/** An axis shorter than this is taken for time only if no other reading is left. */
constexpr std::size_t FewestSamples = 16;

/** Every reading that fits the shape and the hints, the most usual one first. It refuses if there is none. */
std::vector<AxisRoles>
PossibleRoles(const Array & array, AxisOrder order, const AxisHints & hints);
} // namespace itk::pat
