// Finds the detectors near a point. itk::KdTree limits a search by number or by distance, but not by both, and
// takes 1.5 to 1.8 times as long to find 18 neighbours for each of 16,384 detectors.
#pragma once

#include "itkPhotoacousticGrid.h"

#include <vector>

namespace itk::pat
{
/** A k-d tree over points, which must outlive it. */
class NeighbourSearch
{
public:
  explicit NeighbourSearch(const std::vector<Vec3> & points);

  /** The indices of at most `most` points within `radius`, nearest first. One at the place itself counts. */
  [[nodiscard]] std::vector<std::size_t>
  Nearest(const Vec3 & place, std::size_t most, double radius = HUGE_VAL) const;

  /** The same points, as offsets from the place. */
  [[nodiscard]] std::vector<Vec3>
  Offsets(const Vec3 & place, std::size_t most, double radius = HUGE_VAL) const;

private:
  struct Query;

  void
  Split(std::size_t begin, std::size_t end);
  void
  Visit(std::size_t begin, std::size_t end, Query & query) const;

  const std::vector<Vec3> & m_Points;
  std::vector<std::size_t>  m_Order; /**< The middle of each range is a node, and its two halves are its children. */
  std::vector<unsigned>     m_Axes;  /**< Along which each node splits its range. */
};
} // namespace itk::pat
