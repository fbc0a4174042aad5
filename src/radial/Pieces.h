#pragma once

#include "trace/BandMatrix.h"

#include <utility>
#include <vector>

namespace itk::pat
{
/** Turns a quadratic spline of the radius into a table for the kernels, and back.
 * The piece from m to m + 1 becomes the quadratic in w = r^2 - m^2 that agrees with it at both ends and the middle. */
class Pieces
{
public:
  Pieces() = default;

  /** `radii` are the m. A spline has two more coefficients than that. */
  explicit Pieces(const Span & radii);

  /** Writes each piece's three terms, `length` apart. */
  void
  FromSpline(const float * spline, float * table, Offset length) const;

  /** The same for a bundle: from the first BundleWidth lanes of a panel, times `gain`, to [piece][term][frame]. */
  void
  FromPanel(const float * panel, float gain, float * table) const;

  /** The transpose of FromSpline. Each piece has four moments, of which three are read. */
  void
  ToSpline(const float * moments, float * spline) const;

private:
  /** The linear and the quadratic term of piece i, from its three coefficients. */
  [[nodiscard]] std::pair<float, float>
  Terms(std::size_t i, float before, float middle, float after) const;

  std::vector<float> m_Middle;     /**< The w of m + 1/2. */
  std::vector<float> m_OverFirst;  /**< One over the w of the first half. */
  std::vector<float> m_OverSecond; /**< The same for the second half. */
  std::vector<float> m_OverWhole;
};
} // namespace itk::pat
