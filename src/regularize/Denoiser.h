// The proximal step that all penalties and constraints share.
#pragma once

#include "gram/GramSolver.h"
#include "regularize/Differences.h"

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
  /** An image for each component of a difference operator, with m_Guard zeros before and after it. */
  using Field = std::vector<Pixels>;

  /** The sum over pixels of bound |D u| + (smoothness / 2) |D u|^2, for the gradient or the Hessian D. */
  struct Term
  {
    std::vector<Difference> components;
    float                   bound = 0.0F;
    float                   smoothness = 0.0F;
    Field                   dual{};  /**< Empty while the term is off. */
    Field                   ahead{}; /**< The dual, extrapolated. */
  };

  /** Turns a term on or off. */
  void
  Weigh(Term & term, double bound, double smoothness) const;

  /** u = the feasible point nearest to v - sum of D* p, for each term's dual or extrapolated dual p. */
  void
  Primal(const Pixels & v, Field Term::*p, Pixels & u, const Workers & workers) const;

  void
  ConstrainRun(float * u, std::size_t first, std::size_t count) const;

  /** Calls visit(place in a field, D u along the row, a spare row) for every row, and adds up what it returns. */
  template <typename TVisitor>
  double
  SumOverRows(const Term & term, const Pixels & u, const Workers & workers, const TVisitor & visit) const;

  void
  Ascend(Term & term, const Pixels & u, float step, float momentum, const Workers & workers) const;

  [[nodiscard]] double
  Gap(const Term & term, const Pixels & u, const Workers & workers) const;

  Extent      m_Size;
  std::size_t m_Guard;
  float       m_Lowest;
  float       m_Scale = 1.0F; /**< A power of two that brings the image near 1, so that floats can hold its squares. */
  Mask        m_Mask;
  std::array<Term, 2> m_Terms; /**< Of the gradient and of the Hessian. */
};
} // namespace itk::pat
