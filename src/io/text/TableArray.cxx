#include "core/Refuse.h"
#include "core/Text.h"
#include "io/Formats.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
namespace
{
using Series = std::vector<double>;

Series
ColumnOf(const Table & table, std::size_t column, std::size_t firstRow)
{
  Series values;
  for (std::size_t row = firstRow; row < table.rows; ++row)
  {
    values.push_back(table.At(row, column));
  }
  return values;
}

/** True if the values rise in even steps, as far as their rounding lets them. */
bool
IsRamp(const Series & values)
{
  constexpr std::size_t FewestValues = 8; // fewer may rise evenly by chance
  if (values.size() < FewestValues)
  {
    return false;
  }
  const double step = (values.back() - values.front()) / static_cast<double>(values.size() - 1);
  for (std::size_t n = 0; n < values.size(); ++n)
  {
    if (!(std::abs(values[n] - values[0] - static_cast<double>(n) * step) < step))
    {
      return false;
    }
  }
  return true;
}

/** Fits a ramp, whose values may be rounded. `unit` is in microseconds, or 0 if it is not known. */
Array::Ticks
FitTicks(const Series & values, double unit)
{
  const auto   count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  double       moment = 0.0;
  for (std::size_t n = 0; n < values.size(); ++n)
  {
    moment += (static_cast<double>(n) - 0.5 * (count - 1.0)) * (values[n] - mean);
  }
  const double step = 12.0 * moment / (count * (count * count - 1.0));
  const bool   counts = unit == 0.0 && values.front() == 1.0 && values.back() == count;
  return { counts || values.front() == 0.0 ? 0.0 : mean / step - 0.5 * (count - 1.0), unit * step };
}

/** The columns whose header calls them times or sample numbers. If many are called so, they are samples themselves. */
std::vector<std::size_t>
TimeColumns(const Table & table)
{
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < table.header.size(); ++column)
  {
    if (ColumnName(table.header[column]).Has({ "t", "time", "times", "sample" }))
    {
      columns.push_back(column);
    }
  }
  columns.resize(columns.size() > 2 || columns.size() == table.columns ? 0 : columns.size());
  return columns;
}

/** In microseconds, from "Time (s)" or "t_ns"; else 0. */
double
TimeUnit(const std::string & header)
{
  const ColumnName name(header);
  return UnitFactor(name.unit.empty() ? name.words.back() : name.unit, Quantity::Time).value_or(0.0);
}

/** Which rows and columns of a table hold its values, and what the others say. */
struct Layout
{
  explicit Layout(const Table & table)
    : columns(table.columns)
  {
    std::iota(columns.begin(), columns.end(), 0);
  }

  /** A first row of 0, 1, 2 ... or of times, as spreadsheets and pandas write it. */
  void
  DropNumberedRow(const Table & table)
  {
    const auto row = [&](std::size_t n, std::size_t from) {
      const double * first = &table.values[n * table.columns];
      return Series(first + from, first + table.columns);
    };
    // The channels' offsets may rise too, but in every row.
    if (table.rows > 2 && table.columns > 8 && IsRamp(row(0, 1)) && !IsRamp(row(1, 1)))
    {
      firstRow = 1;
    }
  }

  void
  DropTimeColumns(const Table & table)
  {
    if (table.columns == 1 && !table.header.empty() && ColumnName(table.header[0]).Has({ "t", "time", "times" }) &&
        IsRamp(ColumnOf(table, 0, 0)))
    {
      Refuse(table.name, " holds only the times ", Quoted(table.header[0], 40), ". Add a column of values.");
    }
    for (const std::size_t column : TimeColumns(table))
    {
      Series times;
      for (std::size_t row = firstRow, end = table.IsAllWords(column) ? 0 : table.rows; row < end; ++row)
      {
        times.push_back(table.NumberAt(row, column));
      }
      // A channel may be called T.
      if (times.empty() || (table.header[column].size() == 1 && !IsRamp(times)))
      {
        continue;
      }
      columns.erase(std::find(columns.begin(), columns.end(), column));
      timed = true;
      if (IsRamp(times) && ticks[0].step == 0.0)
      {
        ticks[0] = FitTicks(times, TimeUnit(table.header[column]));
      }
      else if (!IsRamp(times))
      {
        warnings.push_back("The column " + Quoted(table.header[column], 40) + " of " + table.name +
                           " does not rise in even steps. The samples are taken as even all the same.");
      }
    }
  }

  /** Columns of words. After the first, one of missing numbers is a channel, and stays to be refused. */
  void
  DropLabels(const Table & table)
  {
    const auto isLabels = [&](std::size_t column) {
      const auto isName = [](const std::string & word) {
        return word.size() > 3 && word[0] != '#' && Lower(word) != "null" && Lower(word) != "none";
      };
      return table.IsAllWords(column, firstRow) && (column == 0 || isName(*table.WordAt(firstRow, column)));
    };
    if (!std::all_of(columns.begin(), columns.end(), isLabels))
    {
      columns.erase(std::remove_if(columns.begin(), columns.end(), isLabels), columns.end());
    }
  }

  void
  DropNumberedColumn(const Table & table)
  {
    const Series leading = ColumnOf(table, columns[0], firstRow);
    if (columns.size() > 1 && IsRamp(leading) && !IsRamp(ColumnOf(table, columns[1], firstRow)))
    {
      ticks[0] = timed ? ticks[0] : FitTicks(leading, 0.0);
      columns.erase(columns.begin());
    }
  }

  /** Headers such as ch0, ch1 ... should count up. */
  void
  CheckOrder(const Table & table)
  {
    for (std::size_t n = 1; n < columns.size() && !table.header.empty(); ++n)
    {
      const std::string & before = table.header[columns[n - 1]];
      const std::string & name = table.header[columns[n]];
      const std::size_t   stem = name.find_last_not_of("0123456789") + 1;
      if (stem > 0 && before.compare(0, stem, name, 0, stem) == 0 && name[stem - 1] != '.' && name[stem - 1] != '-' &&
          ParseNumber(name.substr(stem)).value_or(NAN) < ParseNumber(before.substr(stem)).value_or(NAN))
      {
        warnings.push_back("In " + table.name + ", the column " + Quoted(name, 40) + " follows " + Quoted(before, 40) +
                           ". The columns are used in the order in which they stand.");
        return;
      }
    }
  }

  std::size_t                 firstRow = 0;
  std::vector<std::size_t>    columns;
  bool                        timed = false;
  std::array<Array::Ticks, 2> ticks{};
  std::vector<std::string>    warnings;
};
} // namespace

ArrayPointer
OpenTable(Table table, bool keepRamps)
{
  Layout layout(table);
  if (!keepRamps)
  {
    layout.DropNumberedRow(table);
    layout.DropTimeColumns(table);
  }
  layout.DropLabels(table);
  if (!keepRamps)
  {
    layout.DropNumberedColumn(table);
  }
  layout.CheckOrder(table);
  if (layout.firstRow > 0)
  {
    Series top;
    std::transform(layout.columns.begin(), layout.columns.end(), std::back_inserter(top), [&](std::size_t column) {
      return table.At(0, column);
    });
    layout.ticks[1] = IsRamp(top) ? FitTicks(top, 0.0) : Array::Ticks();
  }

  // The values close ranks in place.
  const Sizes shape{ table.rows - layout.firstRow, layout.columns.size() };
  std::size_t count = 0;
  for (std::size_t row = layout.firstRow; row < table.rows; ++row)
  {
    for (const std::size_t column : layout.columns)
    {
      table.values[count++] = table.NumberAt(row, column, false);
    }
  }
  const auto   values = std::make_shared<const Series>(std::move(table.values));
  ArrayPointer array = OpenMemory({ values->data(), "f8", shape }, table.name, values);
  array->format = Text("text",
                       layout.firstRow > 0 ? ", below a row of numbering" : "",
                       shape[1] < table.columns ? ", beside a column of labels" : "");
  array->timeAxis = layout.timed ? std::optional<std::size_t>(0) : std::nullopt;
  array->ticks = layout.ticks;
  array->warnings = layout.warnings;
  array->warnings.insert(array->warnings.end(), table.warnings.begin(), table.warnings.end());
  if (!table.emptyEnd.empty())
  {
    array->warnings.push_back("The column " + Quoted(table.emptyEnd, 40) + " of " + table.name +
                              " is empty, and is passed over.");
  }
  if (table.blankLine != 0)
  {
    array->warnings.push_back(Text("Line ",
                                   table.blankLine,
                                   " of ",
                                   table.name,
                                   " has only empty cells, and is passed over. If it stands for a channel or a sample, "
                                   "fill it with zeros."));
  }
  return array;
}
} // namespace itk::pat
