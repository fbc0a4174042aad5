#include "io/scanner/AxisRoles.h"

#include "core/Refuse.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
using Readings = std::vector<AxisRoles>;

/** IPASC's axes have their places, however short. */
Readings
IpascReadings(std::size_t rank)
{
  if (rank < 2 || rank > 4)
  {
    return {};
  }
  AxisRoles forward{ 0, 1 };
  AxisRoles reversed{ rank - 1, rank - 2 };
  if (rank > 2)
  {
    forward.wavelength = 2;
    reversed.wavelength = rank - 3;
  }
  if (rank > 3)
  {
    forward.frame = 3;
    reversed.frame = 0;
  }
  return { forward, reversed };
}

/** Frames first or last, and time before or after the detectors. An axis of length 1 means nothing. */
Readings
FreeReadings(const Sizes & shape)
{
  std::vector<std::size_t> axes;
  for (std::size_t axis = 0; axis < shape.size(); ++axis)
  {
    if (shape[axis] > 1 || shape.size() == 2)
    {
      axes.push_back(axis);
    }
  }
  const std::size_t rank = axes.size();
  if (rank < 2 || rank > 4)
  {
    return {};
  }
  AxisRoles framesFirst{ axes[rank - 2], axes[rank - 1] };
  AxisRoles framesLast{ axes[0], axes[1] };
  if (rank > 2)
  {
    framesFirst.frame = axes.front();
    framesLast.frame = axes.back();
  }
  if (rank > 3)
  {
    framesFirst.wavelength = axes[1];
    framesLast.wavelength = axes[2];
  }
  const auto timeFirst = [](AxisRoles roles) {
    std::swap(roles.detector, roles.time);
    return roles;
  };
  const AxisRoles reversed = timeFirst(framesFirst);
  // Four axes with one frame still have their wavelengths in place.
  if (shape.size() == 4 && rank == 3)
  {
    framesFirst = shape[0] == 1 ? AxisRoles{ 2, 3, 0, 1 } : framesFirst;
    framesLast = shape[3] == 1 ? AxisRoles{ 0, 1, 3, 2 } : framesLast;
  }
  if (rank == 2)
  {
    return { framesFirst, reversed };
  }
  return { framesFirst, framesLast, reversed, timeFirst(framesLast) };
}

/** Those in which two neighbouring axes hold the detectors. [y, x, time] comes first. */
Readings
RasterReadings(const Sizes & shape, std::size_t detectorsPerRow)
{
  Readings readings;
  for (std::size_t second = shape.size(); second-- > 1;)
  {
    const std::size_t first = second - 1;
    Sizes             merged = shape;
    merged[first] *= shape[second];
    merged.erase(merged.begin() + static_cast<std::ptrdiff_t>(second));
    const auto unmerged = [first](std::size_t axis) { return axis > first ? axis + 1 : axis; };
    for (const AxisRoles & flat : shape[first] > 1 && shape[second] > 1 ? FreeReadings(merged) : Readings())
    {
      AxisRoles roles{ second, unmerged(flat.time), {}, {}, first };
      roles.frame = flat.frame ? std::optional(unmerged(*flat.frame)) : std::nullopt;
      roles.wavelength = flat.wavelength ? std::optional(unmerged(*flat.wavelength)) : std::nullopt;
      if (shape[second] != detectorsPerRow && shape[first] == detectorsPerRow)
      {
        std::swap(roles.detector, *roles.row);
      }
      if (flat.detector == first)
      {
        readings.push_back(roles);
      }
    }
  }
  std::stable_partition(
    readings.begin(), readings.end(), [](const AxisRoles & roles) { return roles.time > roles.detector; });
  return readings;
}

template <typename TCondition>
Readings
Those(Readings readings, const TCondition & condition)
{
  readings.erase(std::stable_partition(readings.begin(), readings.end(), condition), readings.end());
  return readings;
}

/** Those that meet the condition, or all if none does. */
template <typename TCondition>
Readings
Rather(const Readings & readings, const TCondition & condition)
{
  const Readings chosen = Those(readings, condition);
  return chosen.empty() ? readings : chosen;
}

/** True unless the reading goes against what the file says of its axes. */
bool
AgreesWithFile(const Array & array, const AxisRoles & roles)
{
  for (std::size_t axis = 0; axis < array.kinds.size(); ++axis)
  {
    const AxisKind kind = array.shape[axis] > 1 ? array.kinds[axis] : AxisKind::Unknown;
    const bool     stacks = axis == roles.frame || axis == roles.wavelength;
    if ((kind == AxisKind::Time && axis != roles.time && !stacks) || (kind == AxisKind::List && axis == roles.time))
    {
      return false;
    }
  }
  return true;
}
} // namespace

const char *
AxisRoles::Name(std::size_t axis) const
{
  if (axis == detector)
  {
    return row ? "x" : "detector";
  }
  if (axis == time || axis == row)
  {
    return axis == time ? "time" : "y";
  }
  return axis == frame ? "frame" : (axis == wavelength ? "wavelength" : "unused");
}

std::vector<AxisRoles>
PossibleRoles(const Array & array, AxisOrder order, const AxisHints & hints)
{
  const Sizes &  shape = array.shape;
  const TimeAxis timeAxis =
    hints.timeAxis == TimeAxis::Automatic && array.timeAxis == std::size_t{ 0 } ? TimeAxis::First : hints.timeAxis;
  const auto fits = [&](const AxisRoles & roles) {
    return (hints.detectors == 0 || roles.Detectors(shape) == hints.detectors) &&
           (timeAxis == TimeAxis::Automatic || (timeAxis == TimeAxis::First) == (roles.time < roles.detector));
  };

  Readings plain = order == AxisOrder::Ipasc ? IpascReadings(shape.size()) : FreeReadings(shape);
  if (order == AxisOrder::FramesFirst && shape.size() == 4)
  {
    plain = { { 2, 3, 0, 1 } };
  }
  const bool     mayBeRaster = order == AxisOrder::Free && (hints.raster || hints.detectors > 0);
  const Readings rasters = mayBeRaster ? RasterReadings(shape, hints.detectorsPerRow) : Readings();
  if (plain.empty() && rasters.empty())
  {
    Refuse(array.name, " has the shape ", ShapeText(shape), ", but wave data are [detector, time], or stacks of such.");
  }

  // With a count, one axis of that length is the plainer reading. Without, a raster has two axes if it can.
  Readings readings = Those(plain, fits);
  if (const Readings cubes = Those(rasters, fits); !cubes.empty() && (readings.empty() || hints.detectors == 0))
  {
    readings = cubes;
  }
  if (readings.empty())
  {
    Refuse("There are ",
           hints.detectors,
           " detectors, but the wave data in ",
           array.name,
           " have the shape ",
           ShapeText(shape),
           timeAxis == TimeAxis::Automatic ? "" : Text(", with time ", timeAxis),
           ". One axis must have a trace for each detector: check the detectors, their count and --time-axis.");
  }
  readings = Rather(readings, [&](const AxisRoles & roles) { return AgreesWithFile(array, roles); });
  return Rather(readings, [&](const AxisRoles & roles) { return shape[roles.time] >= FewestSamples; });
}
} // namespace itk::pat
