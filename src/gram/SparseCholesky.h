// The factor L L^T of a sparse matrix, in a loop that can be stopped. Eigen's own cannot, and may run for minutes.
#pragma once

#include "core/Workers.h"

#include <vector>

namespace itk::pat
{
/** A sparse matrix by columns: those of column j are the entries from starts[j] to starts[j + 1]. */
struct SparseColumns
{
  std::vector<std::size_t> starts{ 0 };
  std::vector<int>         rows{};
  std::vector<double>      values{};
};

class SparseCholesky
{
public:
  /** `upper` is the upper triangle of a symmetric matrix, diagonal included, in an order that keeps the fill low.
   * Refuses one that is not positive definite. */
  SparseCholesky(const SparseColumns & upper, const Workers & workers);

  /** Replaces b by the solution of L L^T x = b. */
  void
  Solve(double * values) const;

private:
  SparseColumns       m_Below; /**< L without its diagonal. */
  std::vector<double> m_Diagonal;
};
} // namespace itk::pat
