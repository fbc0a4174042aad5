#pragma once

#include "trace/BandMatrix.h"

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

  /** The transpose. Each piece has four moments, of which three are read. */
  void
  ToSpline(const float * moments, float * spline) const;

private:
  std::vector<float> m_Middle;     /**< The w of m + 1/2. */
  std::vector<float> m_OverFirst;  /**< One over the w of the first half. */
  std::vector<float> m_OverSecond; /**< The same for the second half. */
  std::vector<float> m_OverWhole;
};
} // namespace itk::pat
