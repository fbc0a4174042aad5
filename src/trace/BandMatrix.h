#pragma once

#include "core/Math.h"

#include <algorithm>
#include <vector>

namespace itk::pat
{
/** Traces are filtered in panels of this many, stored [sample][trace], so that every step is a vector operation. */
constexpr std::size_t PanelWidth = 16;

/** The indices begin, ..., end - 1. */
struct Span
{
  Offset begin = 0;
  Offset end = 0;

  [[nodiscard]] Offset
  Size() const
  {
    return std::max<Offset>(end - begin, 0);
  }

  [[nodiscard]] Span
  Within(const Span & other) const
  {
    return { std::max(begin, other.begin), std::min(end, other.end) };
  }
};

/** A matrix whose every row is zero outside one run of columns. */
class BandMatrix
{
public:
  /** Rows are stored in groups that share a run, so that one load of the input serves them all. */
  static constexpr Offset GroupRows = 8;

  struct Group
  {
    Span        columns;
    std::size_t firstWeight; /**< The weights lie [column][row of the group]. */
  };

  BandMatrix() = default;

  /** run(row) gives the columns where entry(row, column) may be nonzero. Both count as `rows` and `columns` do. */
  template <typename TRun, typename TEntry>
  BandMatrix(const Span & rows, const Span & columns, const TRun & run, const TEntry & entry)
    : m_Rows(rows.Size())
    , m_Columns(columns.Size())
  {
    std::vector<Span> runs(m_Rows);
    for (Offset row = 0; row < m_Rows; ++row)
    {
      const Span own = Span(run(rows.begin + row)).Within(columns);
      runs[row] = { own.begin - columns.begin, own.end - columns.begin };
    }
    Allocate(runs);
    for (Offset row = 0; row < m_Rows; ++row)
    {
      for (Offset column = runs[row].begin; column < runs[row].end; ++column)
      {
        // Subnormal weights would add nothing but time.
        const double value = entry(rows.begin + row, columns.begin + column);
        m_Weights[Place(row, column)] = std::abs(value) < 1e-30 ? 0.0F : static_cast<float>(value);
      }
    }
  }

  [[nodiscard]] Offset
  Rows() const
  {
    return m_Rows;
  }

  [[nodiscard]] Offset
  Columns() const
  {
    return m_Columns;
  }

  [[nodiscard]] BandMatrix
  Transposed() const;

  /** Multiplies a panel. The output needs room for whole groups of rows. */
  void
  Apply(const float * input, float * output, bool accumulate) const;

private:
  void
  Allocate(const std::vector<Span> & runs);

  [[nodiscard]] std::size_t
  Place(Offset row, Offset column) const
  {
    const Group & group = m_Groups[row / GroupRows];
    return group.firstWeight + (column - group.columns.begin) * GroupRows + row % GroupRows;
  }

  Offset             m_Rows = 0;
  Offset             m_Columns = 0;
  std::vector<Group> m_Groups;
  std::vector<float> m_Weights;
};
} // namespace itk::pat
