// Where the rows of a table begin and end. A row with a slip in it is still a row, and must be refused rather than
// taken for a title; a row of totals is none.
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/text/TableLines.h"

#include <algorithm>
#include <cmath>

namespace itk::pat::tabular
{
namespace
{
constexpr std::string_view Digits = "0123456789";

Cells
CellsOf(const Line & line, const Dialect & dialect)
{
  return line.comment ? Cells() : CutLine(line.text, dialect.separator);
}

/** The line of median count among the last ones that hold numbers. */
Cells
UsualRow(const std::vector<Line> & lines, const Dialect & dialect, const std::string & name)
{
  constexpr std::size_t                            Sampled = 50;
  std::vector<std::pair<std::size_t, std::size_t>> counts; // of numbers, and the line
  for (std::size_t n = lines.size(); n-- > 0 && counts.size() < Sampled;)
  {
    if (const std::size_t count = CountNumbers(CellsOf(lines[n], dialect), dialect.decimalComma); count > 0)
    {
      counts.emplace_back(count, n);
    }
  }
  if (counts.empty())
  {
    Refuse(
      name,
      " holds no numbers. A table has one row to a line, with commas, semicolons, tabs or spaces between its numbers.");
  }
  std::sort(counts.begin(), counts.end());
  return CellsOf(lines[counts[counts.size() / 2].second], dialect);
}

/** A title may hold a few numbers too, so a row must have about as many as is usual. */
bool
IsRow(const Cells & cells, const Cells & usualRow, const Dialect & dialect)
{
  if (std::all_of(cells.begin(), cells.end(), MarksAMissingNumber))
  {
    return true;
  }
  const std::size_t usual = CountNumbers(usualRow, dialect.decimalComma);
  const std::size_t numbers = CountNumbers(cells, dialect.decimalComma);
  const bool        sentence = (dialect.separator == ' ' || usualRow.size() == 1) && usual == usualRow.size() &&
                        cells.size() > usual && !ParseCell(cells[0], dialect.decimalComma) &&
                        cells.size() - numbers >= numbers;
  return numbers > 0 && !sentence &&
         (numbers >= usual || numbers == cells.size() || (cells.size() == usual && 2 * numbers >= usual) ||
          2 * numbers > usual + 1);
}

/** Such as "O.5", "1..2", "(0.5)" or "0.5-", but not a date or a name such as "e1". */
bool
IsMistypedNumber(std::string_view cell)
{
  cell.remove_prefix(StartsWith(cell, "-") ? 1 : 0);
  cell.remove_suffix(EndsWith(cell, "-") ? 1 : 0);
  const std::size_t firstMark = cell.find('.');
  const bool        date =
    cell.size() >= std::string_view("1.2.2024").size() && firstMark <= 4 && cell.rfind('.') > firstMark + 1;
  return !date && cell.find_first_of(Digits) != std::string_view::npos &&
         cell.find_first_not_of("0123456789.,Ool()") == std::string_view::npos;
}

/** In a single column, a header is followed by a value rather than by a second title if that is a decimal fraction
 * with one word at most, such as "about 0.5" or "0.5V", or in the wide digits of East Asian scripts. */
bool
IsDressedValue(std::string_view line)
{
  constexpr std::string_view WideZero = "\uFF10";
  constexpr std::string_view WideNine = "\uFF19";
  const Cells                words = CutLine(line, ' ');
  return words.size() <= 2 && std::any_of(words.begin(), words.end(), [&](std::string_view word) {
           const std::string_view start = word.substr(StartsWith(word, "-") ? 1 : 0, WideZero.size());
           const bool             numeral = !start.empty() && Digits.find(start[0]) != std::string_view::npos;
           return (numeral && std::count(word.begin(), word.end(), '.') == 1) ||
                  (start >= WideZero && start <= WideNine);
         });
}

/** True for "el0" and "el17". */
bool
AreNumberedAlike(std::string_view a, std::string_view b)
{
  const auto stem = [](std::string_view label) { return label.substr(0, label.find_last_not_of(Digits) + 1); };
  return stem(a) == stem(b) && stem(a) != a && stem(b) != b;
}

/** For a line just above the rows: true if it has words only where they have, and something else of a row. */
bool
IsFaultyRow(const Cells & cells, const Cells & usualRow, const Dialect & dialect, bool belowAHeader)
{
  bool likeARow = belowAHeader;
  bool fits = cells.size() <= usualRow.size();
  for (std::size_t n = 0; n < std::min(cells.size(), usualRow.size()); ++n)
  {
    if (!ParseCell(usualRow[n], dialect.decimalComma))
    {
      if (AreNumberedAlike(cells[n], usualRow[n]))
      {
        return true;
      }
      continue;
    }
    const bool numeric = ParseCell(cells[n], dialect.decimalComma) || IsMistypedNumber(cells[n]);
    fits = fits && (numeric || MarksAMissingNumber(cells[n]));
    likeARow = likeARow || !cells[n].empty();
  }
  return fits && likeARow;
}

bool
NamesATotal(std::string_view cell)
{
  const ColumnName name(cell);
  return name.words.size() <= 2 && cell.find_first_of(Digits) == std::string_view::npos &&
         name.Has({ "total",          "totals",   "subtotal",   "sum",   "sums",    "mean",  "average", "avg",
                    "median",         "std",      "stdev",      "min",   "max",     "count", "summe",   "gesamt",
                    "gesamtergebnis", "ergebnis", "mittelwert", "somme", "moyenne", "suma",  "totale",  "\u03A3" });
}

bool
IsLabelledAsTotals(const Cells & cells)
{
  const auto label = std::find_if(cells.begin(), cells.end(), [](std::string_view cell) { return !cell.empty(); });
  return label != cells.end() && NamesATotal(*label);
}
} // namespace

void
DropEmptyTitleRows(std::vector<Line> & lines, const Dialect & dialect, Table & table)
{
  const auto isEmpty = [](const Line & line) { return !line.comment && Trim(line.text) == LoneEmptyCell; };
  const auto isWords = [&](const Line & line) {
    const Cells cells = CellsOf(line, dialect);
    return !std::all_of(cells.begin(), cells.end(), [&](std::string_view cell) {
      return MarksAMissingNumber(cell) || ParseCell(cell, dialect.decimalComma);
    });
  };
  const auto numbers = std::find_if(lines.begin(), lines.end(), [&](const Line & line) {
    const Cells cells = CellsOf(line, dialect);
    return cells.size() == 1 && ParseCell(cells[0], dialect.decimalComma);
  });
  if (numbers == lines.end())
  {
    return;
  }
  auto end = std::find_if(std::make_reverse_iterator(numbers), lines.rend(), isWords).base();
  // Below a header such as "response" or "signal (V)", an empty cell is a missing sample. Below a title it is a margin.
  if (end != lines.begin() && end != numbers && isEmpty(*end) && ColumnName(end[-1].text).words.size() > 1)
  {
    table.warnings.push_back(Text("The empty line ",
                                  end->number,
                                  " below the title of ",
                                  table.name,
                                  " is passed over. If it stands for a value, write that."));
    end = numbers;
  }
  lines.erase(std::remove_if(lines.begin(), end, isEmpty), end);
}

void
DropLabelledTotals(std::vector<Line> & lines, const Dialect & dialect, Table & table)
{
  auto end = lines.end();
  while (end != lines.begin() && (end[-1].comment || IsLabelledAsTotals(CellsOf(end[-1], dialect))))
  {
    --end;
  }
  if (end == lines.begin() || CountNumbers(CellsOf(end[-1], dialect), dialect.decimalComma) == 0)
  {
    return;
  }
  for (auto line = end; line != lines.end(); ++line)
  {
    if (!line->comment)
    {
      table.warnings.push_back(Text("Line ",
                                    line->number,
                                    " of ",
                                    table.name,
                                    ", ",
                                    Quoted(line->text, 20),
                                    ", is a row of totals, and is passed over."));
    }
  }
  lines.erase(end, lines.end());
}

std::size_t
FirstRow(const std::vector<Line> & lines, const Dialect & dialect, const std::string & name)
{
  const Cells usualRow = UsualRow(lines, dialect, name);
  const auto  isRow = [&](const Line & line) {
    return !line.comment && IsRow(CellsOf(line, dialect), usualRow, dialect);
  };
  const auto isHeader = [&](const Line & line) {
    return dialect.separator != ' ' && CellsOf(line, dialect).size() == usualRow.size();
  };
  const auto header = std::find_if(lines.begin(), lines.end(), isHeader);
  auto       first = std::find_if(lines.begin(), lines.end(), isRow);
  for (auto line = first; line != lines.begin();)
  {
    if ((--line)->comment)
    {
      continue;
    }
    const bool belowAHeader = header < line && line->text.find(dialect.separator) != std::string_view::npos;
    const bool dressed = usualRow.size() == 1 && line != lines.begin() && IsDressedValue(line->text);
    if (!dressed && !IsFaultyRow(CellsOf(*line, dialect), usualRow, dialect, belowAHeader))
    {
      break;
    }
    first = line;
  }
  return first - lines.begin();
}

void
DropBareTotals(Table & table)
{
  constexpr std::size_t FewestTerms = 4;    // fewer add up to the next by chance
  constexpr std::size_t WidestLayout = 4;   // a label, x, y and z
  constexpr double      Displayed = 1e-3;   // a total may be shown with few digits
  constexpr double      Accumulated = 1e-5; // and each term is rounded
  if (table.rows <= FewestTerms)
  {
    return;
  }
  const std::size_t last = table.rows - 1;
  std::size_t       matches = 0;
  bool              telling = false; // a total of about 0 says little
  bool              varied = false;
  for (std::size_t column = 0; column < table.columns; ++column)
  {
    double      sum = 0.0;
    double      size = 0.0;
    std::size_t terms = 0;
    for (std::size_t row = 0; row < last; ++row)
    {
      sum += table.At(row, column);
      size += std::abs(table.At(row, column));
      terms += table.At(row, column) != 0.0 ? 1 : 0;
    }
    const double stated = table.At(last, column);
    if (!std::isfinite(stated) || !std::isfinite(sum))
    {
      continue;
    }
    if (std::abs(stated - sum) > Displayed * std::abs(sum) + Accumulated * size)
    {
      return;
    }
    ++matches;
    varied = varied || terms >= FewestTerms;
    telling = telling || (terms >= FewestTerms && std::abs(sum) > Displayed * size);
  }
  const std::string found = Text("Line ", table.lines[last], " of ", table.name, " is the sum of the rows above it");
  if (telling && matches > 1)
  {
    table.warnings.push_back(found + ", so it is a row of totals, and is passed over.");
    table.rows = last;
    table.lines.resize(last);
    table.values.resize(last * table.columns);
    while (!table.words.empty() && table.words.back().first >= table.values.size())
    {
      table.words.pop_back();
    }
  }
  else if (telling || (varied && matches > 1 && table.columns <= WidestLayout))
  {
    table.warnings.push_back(found + ". It is used all the same; if it is a row of totals, delete it.");
  }
}
} // namespace itk::pat::tabular
