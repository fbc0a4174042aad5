#include "gram/SparseCholesky.h"

#include "core/Refuse.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

// L is made row by row. Row k solves a triangular system with the rows above it, and is nonzero only in the columns
// that the elimination tree leads through from the matrix's own entries up to k. A column's parent in that tree is the
// first row below the diagonal in which it is nonzero.
namespace itk::pat
{
namespace
{
constexpr int None = -1;

/** A row takes at most some milliseconds. */
constexpr int RowsPerReport = 16;

/** Finds the nonzero columns of one row after another, and grows the tree as it goes. */
class RowPatterns
{
public:
  explicit RowPatterns(const SparseColumns & upper)
    : m_Upper(upper)
    , m_Parent(upper.starts.size() - 1, None)
    , m_LastSeen(m_Parent.size(), None)
  {}

  /** The columns left of the diagonal. Rows must be asked for in order. */
  const std::vector<int> &
  Of(int row, bool sorted)
  {
    m_Columns.clear();
    m_LastSeen[row] = row;
    for (std::size_t entry = m_Upper.starts[row]; entry < m_Upper.starts[row + 1]; ++entry)
    {
      for (int column = m_Upper.rows[entry]; m_LastSeen[column] != row; column = m_Parent[column])
      {
        m_Parent[column] = m_Parent[column] == None ? row : m_Parent[column];
        m_LastSeen[column] = row;
        m_Columns.push_back(column);
      }
    }
    if (sorted)
    {
      std::sort(m_Columns.begin(), m_Columns.end());
    }
    return m_Columns;
  }

private:
  const SparseColumns & m_Upper;
  std::vector<int>      m_Parent;
  std::vector<int>      m_LastSeen; /**< The last row whose search passed each column. */
  std::vector<int>      m_Columns;
};

std::vector<std::size_t>
ColumnStarts(const SparseColumns & upper, const Workers & workers)
{
  std::vector<std::size_t> starts(upper.starts.size());
  RowPatterns              patterns(upper);
  for (int row = 0; row + 1 < static_cast<int>(starts.size()); ++row)
  {
    for (const int column : patterns.Of(row, false))
    {
      ++starts[column + 1];
    }
    if (row % RowsPerReport == 0)
    {
      workers.Report(0.0);
    }
  }
  std::partial_sum(starts.begin(), starts.end(), starts.begin());
  return starts;
}
} // namespace

SparseCholesky::SparseCholesky(const SparseColumns & upper, const Workers & workers)
  : m_Below{ ColumnStarts(upper, workers) }
  , m_Diagonal(upper.starts.size() - 1)
{
  m_Below.rows.resize(m_Below.starts.back());
  m_Below.values.resize(m_Below.starts.back());
  std::vector<std::size_t> filled = m_Below.starts;  // where each column ends so far
  std::vector<double>      dense(m_Diagonal.size()); // the row at hand, spread out
  RowPatterns              patterns(upper);
  for (int row = 0; row < static_cast<int>(m_Diagonal.size()); ++row)
  {
    for (std::size_t entry = upper.starts[row]; entry < upper.starts[row + 1]; ++entry)
    {
      dense[upper.rows[entry]] = upper.values[entry];
    }
    double pivot = std::exchange(dense[row], 0.0);
    for (const int column : patterns.Of(row, true))
    {
      const double      value = std::exchange(dense[column], 0.0) / m_Diagonal[column];
      const std::size_t end = filled[column]++;
      for (std::size_t entry = m_Below.starts[column]; entry < end; ++entry)
      {
        dense[m_Below.rows[entry]] -= m_Below.values[entry] * value;
      }
      m_Below.rows[end] = row;
      m_Below.values[end] = value;
      pivot -= value * value;
    }
    if (!(pivot > 0.0))
    {
      Refuse(
        "The Gram matrix is not positive definite to working precision. Use a larger shift, or conjugate gradients.");
    }
    m_Diagonal[row] = std::sqrt(pivot);
    if (row % RowsPerReport == 0)
    {
      workers.Report(static_cast<double>(row) / static_cast<double>(m_Diagonal.size()));
    }
  }
}

void
SparseCholesky::Solve(double * values) const
{
  for (std::size_t column = 0; column < m_Diagonal.size(); ++column)
  {
    values[column] /= m_Diagonal[column];
    for (std::size_t entry = m_Below.starts[column]; entry < m_Below.starts[column + 1]; ++entry)
    {
      values[m_Below.rows[entry]] -= m_Below.values[entry] * values[column];
    }
  }
  for (std::size_t column = m_Diagonal.size(); column-- > 0;)
  {
    for (std::size_t entry = m_Below.starts[column]; entry < m_Below.starts[column + 1]; ++entry)
    {
      values[column] -= m_Below.values[entry] * values[m_Below.rows[entry]];
    }
    values[column] /= m_Diagonal[column];
  }
}
} // namespace itk::pat
