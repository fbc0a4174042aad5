// The contrast n = (the water's speed) / (the local speed) - 1. Its integral along a ray is the length that the medium
// adds to the sound's path, counted as path in water.
#pragma once

#include "medium/Medium.h"

namespace itk::pat
{
/** A value that is cheap to copy. By default it is zero everywhere. */
class Contrast
{
public:
  Contrast() = default;
  Contrast(const Medium & medium, double waterSpeed);

  /** 1 where the medium has a speed of its own, so that an integral is the length of the ray in there. */
  static Contrast
  Indicator(const Medium & medium);

  [[nodiscard]] bool
  IsZero() const
  {
    return m_Factor == 0.0;
  }

  /** With edges spread over `blur` mm. */
  [[nodiscard]] double
  At(const Vec3 & point, double blur = 0.0) const;

  /** The integral between two points, good to a small part of itself. For many rays, see TraceRays(). */
  [[nodiscard]] double
  Along(const Vec3 & from, const Vec3 & to) const;

  /** The means over cubic cells that cover all of it within a region. They are `step` wide, or as much wider as keeps
   * them to `most` along an axis. There are no values if it is zero in the region. */
  [[nodiscard]] Field
  Rasterize(const Box & region, unsigned dimension, double step, std::size_t most) const;

private:
  Body                         m_Body;
  std::shared_ptr<const Field> m_Map; /**< If there is one, the body is not read. */
  double                       m_Factor = 0.0;
  Box                          m_Support;
};
} // namespace itk::pat
