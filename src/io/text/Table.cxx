// Builds a table from its lines, and finds its header.
#include "io/text/Table.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "io/text/TableLines.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
using namespace tabular;

namespace
{
/** Only this many of a row's last cells may be left out. */
constexpr std::size_t MostLeftOut = 2;

/** A header may go on over last columns that are wholly empty, if the rows have their separators or it names x. */
void
DropEmptyEnd(Cells & cells, Table & table, std::size_t separatedColumns)
{
  const bool namesX =
    std::any_of(cells.begin(), cells.end(), [](std::string_view cell) { return ColumnName(cell).Has({ "x" }); });
  if (cells.size() > table.columns &&
      cells.size() <= std::max(separatedColumns, namesX ? table.columns + MostLeftOut : 0))
  {
    table.emptyEnd = table.header.empty() ? std::string(cells.back()) : table.emptyEnd;
    cells.resize(table.columns);
  }
}

/** In brackets, which tell it from the name. */
std::string
WithUnit(std::string_view name, const std::string & unit)
{
  const bool asItIs = name.empty() || unit.empty() || unit == "-" || unit[0] == '(' || unit[0] == '[';
  return std::string(Trim(asItIs ? Text(name, " ", unit) : Text(name, " (", unit, ")")));
}

/** Takes the header, and a row of units below it, from the lines above the numbers. */
void
FindHeader(Table & table, const std::vector<Line> & above, char separator, std::size_t separatedColumns)
{
  for (auto line = above.rbegin(); line != above.rend(); ++line)
  {
    Cells cells = CutLine(line->text, separator);
    if (separator != ' ' && separatedColumns > 1 && table.titles.empty())
    {
      DropEmptyEnd(cells, table, separatedColumns);
    }
    for (const char other : { ',', ';', ' ' }) // a header in a comment often has another separator
    {
      cells = cells.size() < table.columns && CutLine(line->text, other).size() == table.columns
                ? CutLine(line->text, other)
                : cells;
    }
    const bool unitsBelow = !table.header.empty() && std::all_of(table.header.begin(), table.header.end(), IsUnit);
    const bool fits =
      cells.size() == table.columns || (table.header.empty() && !cells.empty() && cells.size() < table.columns &&
                                        UnitFactor(cells.back(), Quantity::Length) && separator != ' ');
    const bool statesUnit = StartsWith(Lower(line->text), "unit") || StartsWith(Lower(line->text), "in ");
    if (fits && !statesUnit && (table.header.empty() || unitsBelow))
    {
      table.header.resize(table.columns);
      for (std::size_t column = 0; column < cells.size(); ++column)
      {
        table.header[column] = WithUnit(cells[column], table.header[column]);
      }
    }
    else
    {
      table.titles.insert(table.titles.begin(), std::string(line->text));
    }
  }
}

/** Takes out the first columns while they are empty from top to bottom, as when a sheet does not start at its corner.
 */
void
DropEmptyMargin(std::vector<Line> & lines, char separator)
{
  const auto startsEmpty = [=](const Line & line) { return line.comment || StartsWith(line.text, { &separator, 1 }); };
  while (separator != ' ' && std::all_of(lines.begin(), lines.end(), startsEmpty) &&
         !std::all_of(lines.begin(), lines.end(), [](const Line & line) { return line.comment; }))
  {
    for (Line & line : lines)
    {
      line.text.remove_prefix(line.comment ? 0 : 1);
    }
  }
}

std::size_t
BlankLine(std::string_view text, std::size_t after, std::size_t columns, char separator)
{
  const std::string blank(columns - 1, separator);
  const Cells       lines = Split(text, '\n');
  const auto        found = std::find(lines.begin() + static_cast<std::ptrdiff_t>(after), lines.end(), blank);
  return columns > 1 && separator != ' ' && found != lines.end() ? found - lines.begin() + 1 : 0;
}
} // namespace

Table
ParseTable(std::string_view bytes, const std::string & name)
{
  std::string       text = DecodeText(bytes, name);
  std::vector<Line> lines = ContentLines(text);
  Dialect           dialect = FindDialect(lines);
  Table             table;
  table.name = name;
  DropThousandsMarks(text, lines, dialect, table);
  if (std::any_of(lines.begin(), lines.end(), [&](const Line & line) {
        return !line.comment && CountNumbers(CutLine(line.text, dialect.separator), dialect.decimalComma) > 1;
      }))
  {
    lines.erase(
      std::remove_if(lines.begin(), lines.end(), [](const Line & line) { return Trim(line.text) == LoneEmptyCell; }),
      lines.end());
  }
  DropEmptyTitleRows(lines, dialect, table);
  DropEmptyMargin(lines, dialect.separator);
  DropLabelledTotals(lines, dialect, table);
  const auto first = lines.begin() + static_cast<std::ptrdiff_t>(FirstRow(lines, dialect, name));

  std::vector<Cells>       rows;
  std::vector<std::size_t> marked; // the cells of each row, with the empty ones at its end
  std::size_t              widest = 0;
  for (auto line = first; line != lines.end(); ++line)
  {
    if (!line->comment)
    {
      rows.push_back(CutLine(line->text, dialect.separator));
      table.lines.push_back(line->number);
      marked.push_back(1 + std::count(line->text.begin(), line->text.end(), dialect.separator));
      widest = rows.back().size() > table.columns ? line->number : widest;
      table.columns = std::max(table.columns, rows.back().size());
    }
  }
  table.rows = rows.size();
  for (std::size_t row = 0; row < table.rows; ++row)
  {
    // Only a row's last few cells may be left out, and only where separators could have marked them as empty.
    if (const std::size_t missing = table.columns - rows[row].size();
        dialect.separator == ' ' ? missing > 0 : missing > MostLeftOut && marked[row] < table.columns)
    {
      Refuse("Line ",
             table.lines[row],
             " of ",
             name,
             " has ",
             rows[row].size(),
             " cells, but line ",
             widest,
             " has ",
             table.columns,
             ". Repair the wrong one, or make it a comment with #.");
    }
    rows[row].resize(table.columns);
    for (const std::string_view cell : rows[row])
    {
      const std::optional<double> number = ParseCell(cell, dialect.decimalComma);
      if (!number)
      {
        table.words.emplace_back(table.values.size(), cell);
      }
      table.values.push_back(number.value_or(NAN));
    }
    Cells().swap(rows[row]);
  }
  const auto separators =
    first != lines.end() ? std::count(first->text.begin(), first->text.end(), dialect.separator) : 0;
  FindHeader(table, { lines.begin(), first }, dialect.separator, separators + 1);
  DropBareTotals(table);
  table.blankLine = BlankLine(text, first == lines.begin() ? 0 : first[-1].number, table.columns, dialect.separator);
  return table;
}

const std::string *
Table::WordAt(std::size_t row, std::size_t column) const
{
  const std::size_t place = row * columns + column;
  const auto        found =
    std::partition_point(words.begin(), words.end(), [place](const auto & word) { return word.first < place; });
  return found != words.end() && found->first == place ? &found->second : nullptr;
}

double
Table::NumberAt(std::size_t row, std::size_t column, bool finite) const
{
  const double        value = At(row, column);
  const std::string * word = std::isnan(value) ? WordAt(row, column) : nullptr;
  if (word != nullptr || (finite && !std::isfinite(value)))
  {
    const std::string found = word == nullptr ? (std::isnan(value) ? "is NaN" : "is infinite")
                                              : (word->empty() ? "is empty" : "holds " + Quoted(*word, 40));
    Refuse("Line ",
           lines[row],
           ", column ",
           column + 1,
           " of ",
           name,
           " ",
           found,
           ", where a number is needed. Repair that line, or make it a comment with #.");
  }
  return value;
}

bool
Table::IsAllWords(std::size_t column, std::size_t firstRow) const
{
  for (std::size_t row = firstRow; row < rows; ++row)
  {
    if (WordAt(row, column) == nullptr)
    {
      return false;
    }
  }
  return true;
}

bool
Table::IsEmpty(std::size_t column) const
{
  std::size_t row = 0;
  while (row < rows && WordAt(row, column) != nullptr && WordAt(row, column)->empty())
  {
    ++row;
  }
  return row == rows;
}

bool
IsUnit(std::string_view text)
{
  std::string rest = Lower(text);
  rest.erase(std::remove(rest.begin(), rest.end(), '.'), rest.end());                      // a.u.
  for (const std::string_view sign : { "\u207B", "\u00B9", "\u00B2", "\u00B7", "\u2212" }) // of powers and products
  {
    for (std::size_t at = rest.find(sign); at != std::string::npos; at = rest.find(sign))
    {
      rest.replace(at, sign.size(), " ");
    }
  }
  const auto partsSymbols = [](char c) {
    return std::string_view("0123456789()[]{}/*^-_,:%").find(c) != std::string_view::npos;
  };
  std::replace_if(rest.begin(), rest.end(), partsSymbols, ' ');
  const Cells symbols = CutLine(rest, ' ');
  const auto  isSymbol = [](std::string_view symbol) {
    return UnitFactor(symbol, Quantity::Length) || UnitFactor(symbol, Quantity::Time) ||
           IsAmong(
             std::string(symbol),
             { "mol", "mmol", "umol", "\u00B5mol", "l", "ml", "g", "mg", "per", "od", "au", "v", "mv", "pa", "kpa" });
  };
  return symbols.empty() ? text.find_first_of("0123456789") == std::string_view::npos
                         : std::all_of(symbols.begin(), symbols.end(), isSymbol);
}

ColumnName::ColumnName(std::string_view header)
{
  if (const std::size_t open = header.find_first_of("(["); open != std::string_view::npos)
  {
    unit = Trim(header.substr(open + 1, header.find_first_of(")]", open) - open - 1));
    header = header.substr(0, open);
  }
  std::string spaced;
  for (const char c : header)
  {
    const bool startsWord = c >= 'A' && c <= 'Z' && !spaced.empty() && spaced.back() >= 'a' && spaced.back() <= 'z';
    spaced += startsWord ? " " : "";
    spaced += std::string_view("_-/.:,\t\n").find(c) != std::string_view::npos ? ' ' : c;
  }
  for (const std::string_view word : CutLine(spaced, ' '))
  {
    words.push_back(Lower(word));
  }
  if (unit.empty() && words.size() == 1 && words[0].find_first_of("xyz") == 0 &&
      UnitFactor(words[0].substr(1), Quantity::Length))
  {
    words = { words[0].substr(0, 1), words[0].substr(1) };
  }
  if (unit.empty() && words.size() > 1 && UnitFactor(words.back(), Quantity::Length))
  {
    unit = words.back();
    words.pop_back();
  }
  if (StartsWith(Lower(unit), "in "))
  {
    unit.erase(0, 3);
  }
}

bool
ColumnName::Has(const std::vector<std::string_view> & any) const
{
  return std::find_first_of(words.begin(), words.end(), any.begin(), any.end()) != words.end();
}
} // namespace itk::pat
