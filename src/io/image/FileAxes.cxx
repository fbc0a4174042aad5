// From a file's axes to an array's, and the refusals that the readers of images share.
#include "io/image/FileAxes.h"

#include "core/Math.h"
#include "core/Refuse.h"
#include "io/file/Files.h"

#include <algorithm>

namespace itk::pat
{
bool
IsSamplingInterval(double microseconds)
{
  // Lasers repeat at up to some 10 kHz in tomography, and sound is sampled far faster.
  constexpr double ShortestFrameInterval = 100.0;
  return microseconds < ShortestFrameInterval;
}

void
EmbedSlice(FileAxes & axes, double z)
{
  constexpr double Rounding = 1e-6; // of directions in single precision
  if (axes.size() < 2 || !axes[0].direction || !axes[1].direction || (axes.size() > 2 && axes[2].direction))
  {
    return;
  }
  const Vec3 normal = Cross(*axes[0].direction, *axes[1].direction);
  if (std::hypot(normal[0], normal[1]) > Rounding)
  {
    const double thickness = std::min(std::abs(axes[0].spacing), std::abs(axes[1].spacing));
    axes.insert(axes.begin() + 2, { 1, thickness, z, (1.0 / Norm(normal)) * normal });
  }
}

Sizes
ShapeOf(const FileAxes & axes)
{
  Sizes shape(axes.size());
  std::transform(axes.rbegin(), axes.rend(), shape.begin(), [](const FileAxis & axis) { return axis.size; });
  return shape;
}

void
SetAxes(Array & array, const FileAxes & axes)
{
  const bool placed = std::any_of(
    axes.begin(), axes.end(), [](const FileAxis & axis) { return axis.spacing != 0.0 || axis.origin != 0.0; });
  array.spacing.clear();
  array.origin.clear();
  array.kinds.clear();
  array.toMicroseconds.clear();
  for (std::size_t n = axes.size(); n-- > 0;)
  {
    const FileAxis & axis = axes[n];
    if (placed)
    {
      const bool needsNone = axis.size == 1 || axis.kind == AxisKind::List;
      array.spacing.push_back(axis.spacing == 0.0 && needsNone ? 1.0 : axis.spacing);
      array.origin.push_back(axis.origin);
    }
    array.kinds.push_back(axis.kind);
    array.toMicroseconds.push_back(placed && axis.hasTimeUnit ? 1.0 : 0.0);
    if (n < array.directions.size())
    {
      array.directions[n] = axis.direction.value_or(Grid().axes[n]);
    }
  }
}

std::optional<std::size_t>
AsCount(std::optional<double> number)
{
  constexpr double LargestExact = 9e15;
  if (!number || !(*number >= 0.0 && *number < LargestExact) || *number != std::floor(*number))
  {
    return {};
  }
  return static_cast<std::size_t>(*number);
}

void
RefuseHeader(const std::string & path, const std::string & cause)
{
  Refuse("The header of ",
         Named(path),
         " cannot be read: ",
         cause.empty() ? "the file is cut short, damaged, or not in the format that its name says" : cause,
         ". Save or copy it again.");
}

void
RefuseTooSmall(const std::string & path, const Sizes & shape)
{
  Refuse("The file ",
         Named(path),
         " is cut short, or its header is wrong: it is too small for ",
         ShapeText(shape),
         " values. Save or copy it again.");
}

void
RefuseComponents(const std::string & path, const std::string & each)
{
  Refuse(Named(path), " must hold one real number for each pixel, but has ", each, ".");
}
} // namespace itk::pat
