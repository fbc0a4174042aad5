// Cuts a text into lines and cells, and finds its separator and decimal mark.
#include "io/text/TableLines.h"

#include "core/Text.h"

#include <algorithm>

namespace itk::pat::tabular
{
namespace
{
bool
StartsWithASpreadsheetError(std::string_view text)
{
  const std::initializer_list<std::string_view> errors{
    "#DIV/", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"
  };
  return std::any_of(errors.begin(), errors.end(), [text](std::string_view error) { return StartsWith(text, error); });
}

/** A header whose first column is called "#", or a row that begins with a spreadsheet's error. */
bool
OnlyLooksLikeAComment(std::string_view line)
{
  return StartsWith(line, "#,") || StartsWith(line, "#;") || StartsWithASpreadsheetError(line);
}

bool
IsCellBorder(char c)
{
  return std::string_view(",;|\t \n").find(c) != std::string_view::npos;
}

/** Where the quoted cell that opens at `open` closes. A stray quote, as in a title, has no such place. */
std::optional<std::size_t>
ClosingQuote(std::string_view text, std::size_t open)
{
  std::size_t at = text.find('"', open + 1);
  while (at != std::string_view::npos && text.substr(at, 2) == "\"\"") // a quote within the cell
  {
    at = text.find('"', at + 2);
  }
  return at != std::string_view::npos && (at + 1 == text.size() || IsCellBorder(text[at + 1])) ? std::optional(at)
                                                                                               : std::nullopt;
}

struct Record
{
  std::size_t content; /**< Its length without a comment at its end. */
  std::size_t end;
};

/** The line that a text begins with. Within a quoted cell, neither a line break nor a comment's mark ends it. */
Record
FindRecord(std::string_view text)
{
  constexpr std::string_view Notable = "\n\"#%/";
  std::size_t                at = text.find_first_of(Notable);
  for (; at != std::string_view::npos && text[at] != '\n'; at = text.find_first_of(Notable, at + 1))
  {
    const std::string_view around = text.substr(at > 0 ? at - 1 : 0, 3);
    if (text[at] == '"' && (at == 0 || IsCellBorder(text[at - 1])))
    {
      at = ClosingQuote(text, at).value_or(at);
    }
    else if ((StartsWith(around, " #") || StartsWith(around, "\t#") || around == " //" || around == " % ") &&
             !OnlyLooksLikeAComment(text.substr(at)))
    {
      return { at - 1, std::min(text.find('\n', at), text.size()) };
    }
  }
  at = std::min(at, text.size());
  return { at, at };
}
} // namespace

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
MarksAMissingNumber(std::string_view cell)
{
  return StartsWithASpreadsheetError(cell) || IsAmong(Lower(cell), { "", "n/a", "na", "null", "none", "?" });
}

std::vector<Line>
ContentLines(std::string_view text)
{
  std::vector<Line> lines;
  for (std::size_t next = 1; !text.empty();)
  {
    std::string_view       line = text.substr(0, text.find('\n'));
    const std::string_view trimmed = Trim(line);
    const bool             marked = StartsWith(trimmed, "#") || StartsWith(trimmed, "%") || StartsWith(trimmed, "//");
    const bool             comment = marked && !OnlyLooksLikeAComment(trimmed);
    const auto [content, end] = comment ? Record{ line.size(), line.size() } : FindRecord(text);
    const std::size_t number = next;
    next += 1 + std::count(text.begin(), text.begin() + end, '\n');
    line = comment ? Trim(trimmed.substr(std::min(trimmed.find_first_not_of("#%/"), trimmed.size())))
                   : text.substr(0, content);
    text.remove_prefix(std::min(end + 1, text.size()));
    if (line.find_first_not_of(" \t\n,;|\"\f\v") != std::string_view::npos || (!comment && trimmed == LoneEmptyCell))
    {
      lines.push_back({ number, marked ? Trim(line) : line, comment });
    }
  }
  return lines;
}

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
    std::size_t score = 0; // two for each digit in a number; a grouped one loses a tie, as "700 430" is two
    for (std::size_t n = 0; n < lines.size(); n += 1 + lines.size() / Sampled)
    {
      for (const std::string_view cell : lines[n].comment ? Cells() : CutLine(lines[n].text, dialect.separator))
      {
        const std::size_t digits = std::count_if(cell.begin(), cell.end(), [](char c) { return c >= '0' && c <= '9'; });
        if (ParseCell(cell, dialect.decimalComma))
        {
          score += 2 * digits;
        }
        else if (Ungrouped(cell, dialect.decimalComma))
        {
          score += 2 * digits - 1;
        }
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

} // namespace itk::pat::tabular
