// Where sources may lie around the region that is asked for, and lattices that cover those places.
#pragma once

#include "acquisition/DefaultGrid.h"

#include <optional>
#include <vector>

namespace itk::pat
{
/** All boxes here are along the axes of the region's lattice, in mm from its origin. */
class Surroundings
{
public:
  /** `region` is an isotropic lattice. If there is an enclosure, it holds all sources. */
  Surroundings(Acquisition acquisition, const Grid & region, const std::optional<Ball> & enclosure);

  [[nodiscard]] const Acquisition &
  Scan() const
  {
    return m_Acquisition;
  }

  [[nodiscard]] const Grid &
  Region() const
  {
    return m_Region;
  }

  /** The box of the region alone. */
  [[nodiscard]] Box
  Inside() const;

  /** The box of the region and of every place from which a source can be heard. */
  [[nodiscard]] const Box &
  Whole() const
  {
    return m_Whole;
  }

  /** False if the region holds all those places. */
  [[nodiscard]] bool
  HasOutside() const;

  /** The spacing that covers a box with about so many points, but within a range, whose low end prevails. It is never
   * finer than the region's, nor than memory allows. */
  [[nodiscard]] double
  Spacing(const Box & box, double points, const Interval & range) const;

  /** A lattice that covers a box, with a margin. At the region's spacing it shares the region's points. */
  [[nodiscard]] Grid
  Cover(const Box & box, double spacing) const;

  /** The points of such a lattice that may carry a source. */
  [[nodiscard]] Mask
  Possible(const Grid & lattice) const;

private:
  /** True if a point can be heard, and does not lie behind the detectors. */
  [[nodiscard]] bool
  IsInView(const Vec3 & point) const;

  struct Lookout
  {
    Vec3 position;
    Vec3 forward; /**< The normal on the region's side; zero if both sides count. */
  };

  Acquisition          m_Acquisition;
  Grid                 m_Region;
  std::optional<Ball>  m_Enclosure;
  std::vector<Lookout> m_Lookouts; /**< Some of the detectors, spread over all. */
  double               m_Earshot;  /**< The greatest distance at which a source is heard. */
  Box                  m_Whole;
};
} // namespace itk::pat
