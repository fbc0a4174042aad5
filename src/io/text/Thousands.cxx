// Numbers whose digits are grouped, such as "43,000", "1.250,5" or "43 000".
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/text/TableLines.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace itk::pat::tabular
{
namespace
{
constexpr std::size_t GroupLength = 3;

std::size_t
LeadingDigits(std::string_view text)
{
  return std::min(text.find_first_not_of("0123456789"), text.size());
}

/** "43,000" is 43 if the comma is a decimal mark. "0,125", "1,25" and "1250,125" can be read in one way only. */
bool
ReadsBothWays(std::string_view cell, bool decimalComma)
{
  return ParseCell(cell, decimalComma) && Ungrouped(cell, !decimalComma);
}

/** A quick look, which spares most large tables a second parsing of their numbers. */
bool
MayHoldGroups(const Line & line, char separator)
{
  const Cells cells = line.comment ? Cells() : CutLine(line.text, separator);
  return std::any_of(cells.begin(), cells.end(), [](std::string_view cell) {
    return cell.find_first_not_of("+-0123456789") != std::string_view::npos &&
           (Ungrouped(cell, false) || Ungrouped(cell, true));
  });
}

/** What the cells of a table tell about its marks. */
struct Marks
{
  Marks(const std::vector<Line> & lines, const Dialect & dialect)
  {
    const char                    decimalMark = dialect.decimalComma ? ',' : '.';
    std::map<std::size_t, double> greatestWhole; // for each column
    std::map<std::size_t, double> greatestOpen;
    for (const Line & line : lines)
    {
      const Cells cells = line.comment ? Cells() : CutLine(line.text, dialect.separator);
      for (std::size_t column = 0; column < cells.size(); ++column)
      {
        const std::string_view cell = cells[column];
        if (Ungrouped(cell, dialect.decimalComma))
        {
          grouped.push_back(cell);
          surelyGrouped = surelyGrouped || !ParseCell(cell, !dialect.decimalComma);
        }
        else if (surelyDecimal)
        {
          continue;
        }
        else if (ReadsBothWays(cell, dialect.decimalComma))
        {
          open.push_back(cell);
          greatestOpen[column] = std::max(greatestOpen[column], std::abs(*ParseCell(cell, dialect.decimalComma)));
        }
        else if (const std::optional<double> number = ParseCell(cell, dialect.decimalComma))
        {
          surelyDecimal = cell.find(decimalMark) != std::string_view::npos;
          greatestWhole[column] = std::max(greatestWhole[column], std::abs(*number));
        }
      }
    }
    // Beside 950, "1,064" is no fraction: a column seldom has all its fractions below all its whole hundreds.
    constexpr double LeastOfThreeDigits = 100.0;
    for (const auto & [column, greatest] : greatestOpen)
    {
      amongHundreds = amongHundreds || greatestWhole[column] >= std::max(LeastOfThreeDigits, greatest);
    }
  }

  Cells grouped;               /**< With the dialect's decimal mark. */
  Cells open;                  /**< Numbers in the dialect that may instead be grouped by its decimal mark. */
  bool  surelyGrouped = false; /**< Some grouped cell cannot be a fraction. */
  bool  surelyDecimal = false; /**< Some fraction cannot be a grouped number. */
  bool  amongHundreds = false;
};
} // namespace

std::optional<std::string>
Ungrouped(std::string_view cell, bool decimalComma)
{
  const std::size_t sign = StartsWith(cell, "-") || StartsWith(cell, "+") ? 1 : 0;
  const std::size_t leading = LeadingDigits(cell.substr(sign));
  if (leading == 0 || leading > GroupLength || cell[sign] == '0')
  {
    return {};
  }
  const std::string_view start = cell.substr(0, sign + leading);
  std::string_view       rest = cell.substr(start.size());
  for (const std::string_view mark : { decimalComma ? "." : ",", " ", "'", "\u2019", "\u00A0", "\u202F", "\u2009" })
  {
    if (!StartsWith(rest, mark))
    {
      continue;
    }
    std::string plain(start);
    for (; StartsWith(rest, mark) && LeadingDigits(rest.substr(mark.size())) == GroupLength;
         rest.remove_prefix(mark.size() + GroupLength))
    {
      plain += rest.substr(mark.size(), GroupLength);
    }
    const bool ends =
      rest.empty() || (rest[0] == (decimalComma ? ',' : '.') && LeadingDigits(rest.substr(1)) + 1 == rest.size());
    return ends ? std::optional(plain + std::string(rest)) : std::nullopt;
  }
  return {};
}

void
DropThousandsMarks(std::string & text, const std::vector<Line> & lines, Dialect & dialect, Table & table)
{
  if (std::none_of(
        lines.begin(), lines.end(), [&](const Line & line) { return MayHoldGroups(line, dialect.separator); }))
  {
    return;
  }
  Marks      marks(lines, dialect);
  const auto warn = [&](std::string_view cell, const std::string & reading) {
    table.warnings.push_back(
      Text("In ",
           table.name,
           ", ",
           Quoted(cell, 40),
           " is read as ",
           reading,
           ". If that is wrong, save the table with decimal points and without thousands separators."));
  };
  if (!marks.open.empty() && !marks.surelyDecimal && !marks.surelyGrouped)
  {
    // Spreadsheets part their cells by commas where the decimal mark is a point, and by semicolons where it is a comma.
    const bool grouped = dialect.decimalComma ? dialect.separator == ',' || marks.amongHundreds
                                              : dialect.separator == ';' && marks.amongHundreds;
    if (grouped)
    {
      dialect.decimalComma = !dialect.decimalComma;
      marks.grouped = marks.open;
    }
    else if (dialect.decimalComma != (dialect.separator == ';'))
    {
      warn(marks.open[0], Text(*ParseCell(marks.open[0], dialect.decimalComma)));
    }
  }
  if (marks.grouped.size() == 1 && marks.surelyDecimal && !marks.surelyGrouped)
  {
    return; // it may be a slip of the decimal mark, and is refused by its line
  }
  if (!marks.grouped.empty() && !marks.surelyGrouped)
  {
    warn(marks.grouped[0], *Ungrouped(marks.grouped[0], dialect.decimalComma));
  }
  for (const std::string_view cell : marks.grouped)
  {
    std::string plain = *Ungrouped(cell, dialect.decimalComma);
    plain.resize(cell.size(), ' ');
    std::copy(plain.begin(), plain.end(), text.begin() + (cell.data() - text.data()));
  }
}
} // namespace itk::pat::tabular
