// One Voronoi cell, cut down by one neighbour after another.
#pragma once

#include "itkPhotoacousticGrid.h"

#include <algorithm>
#include <cmath>
#include <vector>

namespace itk::pat
{
/** A convex polygon in a detector's tangent plane, as offsets from the detector. */
class Cell
{
public:
  Cell(const Vec3 & normal, double halfSide)
  {
    const Vec3 across = Cross(normal, std::abs(normal[0]) < 0.7 ? Vec3(1, 0, 0) : Vec3(0, 1, 0));
    const Vec3 u = halfSide / Norm(across) * across;
    const Vec3 v = Cross(normal, u);
    m_Corners = { u + v, v - u, Vec3() - u - v, u - v };
  }

  /** Keeps the part that is nearer to the detector than to this neighbour. */
  void
  Clip(const Vec3 & neighbour)
  {
    const auto excess = [&](const Vec3 & corner) { return Dot(corner - 0.5 * neighbour, neighbour); };
    if (std::none_of(m_Corners.begin(), m_Corners.end(), [&](const Vec3 & corner) { return excess(corner) > 0.0; }))
    {
      return;
    }
    std::vector<Vec3> kept;
    for (std::size_t n = 0; n < m_Corners.size(); ++n)
    {
      const Vec3 & a = m_Corners[n];
      const Vec3 & b = m_Corners[(n + 1) % m_Corners.size()];
      if (excess(a) <= 0.0)
      {
        kept.push_back(a);
      }
      if ((excess(a) <= 0.0) != (excess(b) <= 0.0))
      {
        kept.push_back(a + excess(a) / (excess(a) - excess(b)) * (b - a));
      }
    }
    m_Corners = std::move(kept);
  }

  [[nodiscard]] double
  Reach() const
  {
    double reach = 0.0;
    for (const Vec3 & corner : m_Corners)
    {
      reach = std::max(reach, Norm(corner));
    }
    return reach;
  }

  /** The area of the cell; if `outward` leads from a sphere's centre to the detector, of its shadow on that sphere. */
  [[nodiscard]] double
  Area(const Vec3 * outward) const
  {
    double area = 0.0;
    for (std::size_t n = 0; n < m_Corners.size(); ++n)
    {
      const Vec3 & p = m_Corners[n];
      const Vec3 & q = m_Corners[(n + 1) % m_Corners.size()];
      if (outward == nullptr)
      {
        area += 0.5 * Norm(Cross(p, q));
        continue;
      }
      // The solid angle of a triangle (Van Oosterom and Strackee 1983).
      const Vec3 & a = *outward;
      const Vec3   b = a + p;
      const Vec3   c = a + q;
      const double below =
        Norm(a) * Norm(b) * Norm(c) + Dot(a, b) * Norm(c) + Dot(a, c) * Norm(b) + Dot(b, c) * Norm(a);
      area += 2.0 * std::atan2(Norm(a) * Norm(Cross(p, q)), below) * Dot(a, a);
    }
    return area;
  }

private:
  std::vector<Vec3> m_Corners;
};
} // namespace itk::pat
