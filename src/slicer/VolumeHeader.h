// Recognises a volume as Slicer hands it over, and tells where it lies. The library reads the file itself.
#pragma once

#include <array>
#include <optional>
#include <string>

namespace slicer
{
/** Slicer writes each volume anew, as a 3D NRRD file that keeps only this of the file that was loaded. */
struct VolumeHeader
{
  using Vector = std::array<double, 3>;

  /** Nothing for any other file, such as one that still states its units or its wave model. */
  static std::optional<VolumeHeader>
  Read(const std::string & path);

  [[nodiscard]] double
  Spacing(unsigned axis) const;

  /** How far the first voxel lies from the origin of space, in the direction of an axis. */
  [[nodiscard]] double
  Start(unsigned axis) const;

  /** True if the middle of both the first two axes is at the origin of space. */
  [[nodiscard]] bool
  IsCentred() const;

  Vector                sizes{};
  std::array<Vector, 3> steps{};
  Vector                origin{};
};
} // namespace slicer
