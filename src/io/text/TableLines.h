// The steps from a text to the rows of a table, which ParseTable() puts together.
#pragma once

#include "io/text/Table.h"

#include <optional>

namespace itk::pat::tabular
{
using Cells = std::vector<std::string_view>;

/** It goes on over line breaks within quotes. */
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

// TableLines.cxx

/** Cuts a line at separators outside quotes. Between blanks, a part in brackets belongs to the cell before it. */
Cells
CutLine(std::string_view line, char separator);

std::optional<double>
ParseCell(std::string_view cell, bool decimalComma);

std::size_t
CountNumbers(const Cells & cells, bool decimalComma);

bool
MarksAMissingNumber(std::string_view cell);

/** The lines that hold something, without comments at their ends. */
std::vector<Line>
ContentLines(std::string_view text);

/** The dialect that reads most of the text as numbers; of equals, the first, in which a comma parts two numbers last.
 */
Dialect
FindDialect(const std::vector<Line> & lines);

// Thousands.cxx

/** A number whose digits stand in groups of three, without the marks between them; nothing for any other cell. */
std::optional<std::string>
Ungrouped(std::string_view cell, bool decimalComma);

/** Rewrites such numbers in place, in the text that the lines point into. Where the table does not settle whether a
 * mark parts thousands or decimals, it may change the dialect, and warns unless the reading is the usual one. */
void
DropThousandsMarks(std::string & text, const std::vector<Line> & lines, Dialect & dialect, Table & table);

// TableBounds.cxx

/** Takes out the empty rows of a single column that stand among its titles, and so are no gaps in its numbers. */
void
DropEmptyTitleRows(std::vector<Line> & lines, const Dialect & dialect, Table & table);

/** Takes out the last rows if their labels call them totals, means or the like. */
void
DropLabelledTotals(std::vector<Line> & lines, const Dialect & dialect, Table & table);

/** The index of the line where the rows begin. */
std::size_t
FirstRow(const std::vector<Line> & lines, const Dialect & dialect, const std::string & name);

/** Takes out a last row that can only be the sum of the others, and warns of one that may be. */
void
DropBareTotals(Table & table);
} // namespace itk::pat::tabular
