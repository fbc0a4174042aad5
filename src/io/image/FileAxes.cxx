// From a file's axes and pixels to an array, and the refusals that the readers of images share.
#include "io/image/FileAxes.h"

#include "core/Math.h"
#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
std::string
UnpackPixels(const std::vector<PixelFile> & files, Encoding encoding, const NumberType & type, const Sizes & shape)
{
  const bool   compressed = encoding == Encoding::Gzip || encoding == Encoding::Bzip2;
  const double all = ValueCount(shape) * static_cast<double>(type.ValueBytes());
  const double share = all / static_cast<double>(files.size());
  std::string  pixels;
  for (const auto & [path, start, skip] : files)
  {
    const std::uint64_t within = compressed ? skip : 0;
    std::string         part = Unpack(path, start + skip - within, encoding, static_cast<double>(within) + share);
    if (static_cast<double>(part.erase(0, within).size()) < share)
    {
      RefuseTooSmall(path, shape);
    }
    if (pixels.empty())
    {
      RequireMemory(all - share, "Reading " + Named(path), "Save it as one raw file.");
      pixels.swap(part); // a single file needs no copy
    }
    pixels.append(part);
  }
  return pixels;
}
} // namespace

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
  array.hasTimeUnit.clear();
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
    array.hasTimeUnit.push_back(placed && axis.hasTimeUnit);
    if (n < array.directions.size())
    {
      array.directions[n] = axis.direction.value_or(Grid().axes[n]);
    }
  }
}

ArrayPointer
OpenPixels(const std::vector<PixelFile> & files, Encoding encoding, NumberType type, const FileAxes & axes)
{
  type = encoding == Encoding::Text ? *NumberType::Parse("f8") : type;
  const Sizes shape = ShapeOf(axes);
  Strides     strides;
  for (auto axis = axes.rbegin(); axes[0].stride != 0 && axis != axes.rend(); ++axis)
  {
    strides.push_back(static_cast<std::ptrdiff_t>(axis->stride * type.ValueBytes()));
  }
  ArrayPointer array;
  if (encoding == Encoding::Raw && files.size() == 1)
  {
    array = OpenStrided(files[0].path, files[0].start + files[0].skip, type, shape, strides);
  }
  else
  {
    array = OpenBytes(UnpackPixels(files, encoding, type, shape), type, shape, strides);
  }
  SetAxes(*array, axes);
  return array;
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
