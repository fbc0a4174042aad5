#pragma once

#include "gram/GramSolver.h"

namespace itk::pat
{
using Pixels = std::vector<float>;

/** The proximal map of a penalty and the constraints: the u that minimises |u - v|^2 / 2 + penalty(u).
 * It runs the fast gradient projection of Beck and Teboulle (2009) on the dual, from where the last call left it. */
class Denoiser
{
public:
  /** Pixels outside a mask that is not empty are held at zero. */
  Denoiser(const Grid & grid, bool nonnegative, Mask mask);

  /** Stops when the duality gap, which bounds half the squared error, is below `gap`, or after `steps`. */
  void
  Apply(const Pixels & v, const Penalty & penalty, double gap, unsigned steps, Pixels & u, const Workers & workers);

  void
  Constrain(Pixels & u) const;

private:
  using Field = std::array<Pixels, 3>;

  /** u = the feasible point nearest to v + div p. */
  void
  Primal(const Pixels & v, const Field & p, Pixels & u, const Workers & workers) const;

  void
  ConstrainRun(float * u, std::size_t first, std::size_t count) const;

  /** Calls visit(first pixel, grad u along the row) for every row, and adds up what it returns. */
  template <typename TVisitor>
  double
  SumOverGradient(const Pixels & u, const Workers & workers, const TVisitor & visit) const;

  void
  Ascend(const Pixels & u, const Penalty & penalty, float momentum, const Workers & workers);

  [[nodiscard]] double
  Gap(const Pixels & u, const Penalty & penalty, const Workers & workers) const;

  Extent               m_Size;
  unsigned             m_Dimension;
  std::array<float, 3> m_Scale{}; /**< The smallest spacing over that of each axis. */
  float                m_Lowest;
  Mask                 m_Mask;
  Field                m_Dual;
  Field                m_Ahead; /**< The dual, extrapolated. */
};
} // namespace itk::pat
