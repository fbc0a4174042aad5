#include "io/text/Table.h"

#include "core/Refuse.h"
#include "io/text/Text.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
namespace
{
using Cells = std::vector<std::string_view>;

struct Line
{
  std::size_t      number;
  std::string_view text;
  bool             comment;
};

/** In a table of one column this line is a gap in the numbers; in any other it is an empty row. */
constexpr std::string_view LoneEmptyCell = "\"\"";

struct Dialect
{
  char separator; /**< A space stands for any run of blanks. */
  bool decimalComma;
};

/** Cuts a line at separators outside quotes. Between blanks, a part in brackets belongs to the cell before it. */
Cells
CutLine(std::string_view line, char separator)
{
  Cells       cells;
  bool        quoted = false;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= line.size(); ++at)
  {
    quoted = quoted != (at < line.size() && line[at] == '"');
    if (at < line.size() && (quoted || (line[at] != separator && !(separator == ' ' && line[at] == '\t'))))
    {
      continue;
    }
    std::string_view cell = Trim(line.substr(start, at - start));
    start = at + 1;
    if (separator == ' ' && !cells.empty() && (StartsWith(cell, "(") || StartsWith(cell, "[")))
    {
      cells.back() = { cells.back().data(), static_cast<std::size_t>(cell.data() + cell.size() - cells.back().data()) };
    }
    else if (separator != ' ' || !cell.empty())
    {
      const bool inQuotes =
        cell.size() >= 2 && cell.front() == cell.back() && (cell.front() == '"' || cell.front() == '\'');
      cells.push_back(inQuotes ? Trim(cell.substr(1, cell.size() - 2)) : cell);
    }
  }
  while (!cells.empty() && cells.back().empty())
  {
    cells.pop_back();
  }
  return cells;
}

std::optional<double>
ParseCell(std::string_view cell, bool decimalComma)
{
  if (!decimalComma)
  {
    return ParseNumber(cell);
  }
  std::string text(cell);
  std::replace(text.begin(), text.end(), ',', '.');
  return cell.find('.') == std::string_view::npos ? ParseNumber(text) : std::nullopt;
}

std::size_t
CountNumbers(const Cells & cells, bool decimalComma)
{
  return std::count_if(
    cells.begin(), cells.end(), [=](std::string_view cell) { return ParseCell(cell, decimalComma).has_value(); });
}

bool
StartsWithASpreadsheetError(std::string_view text)
{
  const std::initializer_list<std::string_view> errors{
    "#DIV/", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"
  };
  return std::any_of(errors.begin(), errors.end(), [text](std::string_view error) { return StartsWith(text, error); });
}

bool
MarksAMissingNumber(std::string_view cell)
{
  const std::string word = Lower(cell);
  return StartsWithASpreadsheetError(cell) || word.empty() || word == "n/a" || word == "na" || word == "null" ||
         word == "none" || word == "?";
}

/** A header whose first column is called "#", or a row that begins with a spreadsheet's error. */
bool
OnlyLooksLikeAComment(std::string_view line)
{
  return StartsWith(line, "#,") || StartsWith(line, "#;") || StartsWithASpreadsheetError(line);
}

/** The lines that hold something, without comments at their ends. */
std::vector<Line>
ContentLines(std::string_view text)
{
  std::vector<Line> lines;
  std::size_t       number = 0;
  for (std::string_view line : Split(text, '\n'))
  {
    ++number;
    const std::string_view trimmed = Trim(line);
    const bool             comment = StartsWith(trimmed, "#") || StartsWith(trimmed, "%") || StartsWith(trimmed, "//");
    if (comment && OnlyLooksLikeAComment(trimmed))
    {
      lines.push_back({ number, trimmed, false });
      continue;
    }
    line = comment
             ? Trim(trimmed.substr(std::min(trimmed.find_first_not_of("#%/"), trimmed.size())))
             : line.substr(0, std::min({ line.find(" #"), line.find("\t#"), line.find(" //"), line.find(" % ") }));
    if (line.find_first_not_of(" \t,;|\"\f\v") != std::string_view::npos || (!comment && trimmed == LoneEmptyCell))
    {
      lines.push_back({ number, line, comment });
    }
  }
  return lines;
}

/** The dialect that reads most of the text as numbers; of equals, the first, in which a comma parts two numbers last.
 */
Dialect
FindDialect(const std::vector<Line> & lines)
{
  constexpr std::size_t Sampled = 200;
  Dialect               best{ ',', false };
  std::size_t           bestScore = 0;
  for (const Dialect dialect : { Dialect{ ',', false },
                                 Dialect{ ';', false },
                                 Dialect{ '\t', false },
                                 Dialect{ '|', false },
                                 Dialect{ ' ', false },
                                 Dialect{ ';', true },
                                 Dialect{ '\t', true },
                                 Dialect{ '|', true },
                                 Dialect{ ' ', true },
                                 Dialect{ ',', true } })
  {
    std::size_t score = 0; // the digits within numbers
    for (std::size_t n = 0; n < lines.size(); n += 1 + lines.size() / Sampled)
    {
      for (const std::string_view cell : lines[n].comment ? Cells() : CutLine(lines[n].text, dialect.separator))
      {
        score += ParseCell(cell, dialect.decimalComma)
                   ? std::count_if(cell.begin(), cell.end(), [](char c) { return c >= '0' && c <= '9'; })
                   : 0;
      }
    }
    if (score > bestScore)
    {
      best = dialect;
      bestScore = score;
    }
  }
  return best;
}

/** Where the numbers begin: a title may hold a few too, so the first row must have about as many as is usual. */
std::size_t
FirstRow(const std::vector<Line> & lines, const Dialect & dialect, const std::string & name)
{
  std::vector<std::size_t> counts;
  for (std::size_t n = lines.size(); n-- > 0 && counts.size() < 50;)
  {
    if (const std::size_t count =
          lines[n].comment ? 0 : CountNumbers(CutLine(lines[n].text, dialect.separator), dialect.decimalComma);
        count > 0)
    {
      counts.push_back(count);
    }
  }
  if (counts.empty())
  {
    Refuse(
      name,
      " holds no numbers. A table has one row to a line, with commas, semicolons, tabs or spaces between its numbers.");
  }
  std::sort(counts.begin(), counts.end());
  const std::size_t usual = counts[counts.size() / 2];
  const auto        isRow = [&](const Line & line) {
    const Cells       cells = line.comment ? Cells() : CutLine(line.text, dialect.separator);
    const std::size_t numbers = CountNumbers(cells, dialect.decimalComma);
    // A row with a slip in it is still a row, and must be refused rather than taken for a header.
    if (!line.comment && std::all_of(cells.begin(), cells.end(), MarksAMissingNumber))
    {
      return true;
    }
    return numbers > 0 && (numbers >= usual || numbers == cells.size() ||
                           (cells.size() == usual && 2 * numbers >= usual) || 2 * numbers > usual + 1);
  };
  return std::find_if(lines.begin(), lines.end(), isRow) - lines.begin();
}

/** Takes the header, and a row of units below it, from the lines above the numbers. */
void
FindHeader(Table & table, const std::vector<Line> & above, char separator)
{
  for (auto line = above.rbegin(); line != above.rend(); ++line)
  {
    Cells cells = CutLine(line->text, separator);
    for (const char other : { ',', ';', ' ' }) // a header in a comment often has another separator
    {
      cells = cells.size() < table.columns && CutLine(line->text, other).size() == table.columns
                ? CutLine(line->text, other)
                : cells;
    }
    const bool unitsBelow =
      !table.header.empty() && std::all_of(table.header.begin(), table.header.end(), [](const std::string & cell) {
        return ColumnName(cell).words.empty() || cell == "-" || UnitFactor(cell, Quantity::Length);
      });
    const bool fits =
      cells.size() == table.columns || (table.header.empty() && !cells.empty() && cells.size() < table.columns &&
                                        UnitFactor(cells.back(), Quantity::Length) && separator != ' ');
    const bool statesUnit = StartsWith(Lower(line->text), "unit") || StartsWith(Lower(line->text), "in ");
    if (fits && !statesUnit && (table.header.empty() || unitsBelow))
    {
      table.header.resize(table.columns);
      for (std::size_t column = 0; column < cells.size(); ++column)
      {
        table.header[column] = std::string(Trim(std::string(cells[column]) + " " + table.header[column]));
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
  const std::string text = DecodeText(bytes, name);
  std::vector<Line> lines = ContentLines(text);
  const Dialect     dialect = FindDialect(lines);
  if (std::any_of(lines.begin(), lines.end(), [&](const Line & line) {
        return !line.comment && CountNumbers(CutLine(line.text, dialect.separator), dialect.decimalComma) > 1;
      }))
  {
    lines.erase(
      std::remove_if(lines.begin(), lines.end(), [](const Line & line) { return Trim(line.text) == LoneEmptyCell; }),
      lines.end());
  }
  DropEmptyMargin(lines, dialect.separator);
  const auto first = lines.begin() + static_cast<std::ptrdiff_t>(FirstRow(lines, dialect, name));

  Table table;
  table.name = name;
  std::vector<Cells> rows;
  for (auto line = first; line != lines.end(); ++line)
  {
    if (!line->comment)
    {
      rows.push_back(CutLine(line->text, dialect.separator));
      table.lines.push_back(line->number);
      table.columns = std::max(table.columns, rows.back().size());
    }
  }
  table.rows = rows.size();
  for (std::size_t row = 0; row < table.rows; ++row)
  {
    // Only a row's last few cells may be left out, and only where separators could have marked them as empty.
    if (const std::size_t missing = table.columns - rows[row].size(); missing > (dialect.separator == ' ' ? 0 : 2))
    {
      Refuse("Line ",
             table.lines[row],
             " of ",
             name,
             " has ",
             rows[row].size(),
             " cells, but another row has ",
             table.columns,
             ". Repair that line, or make it a comment with #.");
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
  FindHeader(table, { lines.begin(), first }, dialect.separator);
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
Table::IsAllWords(std::size_t column) const
{
  for (std::size_t row = 0; row < rows; ++row)
  {
    if (WordAt(row, column) == nullptr)
    {
      return false;
    }
  }
  return true;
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
    spaced += std::string_view("_-/.:,\t").find(c) != std::string_view::npos ? ' ' : c;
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
