// Tables in text files.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace itk::pat
{
/** A table of numbers, as people and spreadsheets save one. */
struct Table
{
  std::string         name; /**< For messages. */
  std::size_t         rows = 0;
  std::size_t         columns = 0;
  std::vector<double> values; /**< Row by row. An empty cell, and one that holds a word, is NaN. */

  std::vector<std::string> header; /**< One entry for each column, or none. */
  std::vector<std::string> titles; /**< The other lines above the numbers. */
  std::vector<std::size_t> lines;  /**< The line of each row, from 1. */
  std::size_t blankLine = 0; /**< The first one below the header that has as many cells as a row, all empty; or 0. */
  std::string emptyEnd;      /**< The name of a last column that was left out because it is wholly empty. */
  std::vector<std::string> warnings; /**< About lines that were passed over, or perhaps should have been. */

  /** The cells that hold no number, by their place in `values`, ascending. */
  std::vector<std::pair<std::size_t, std::string>> words;

  [[nodiscard]] double
  At(std::size_t row, std::size_t column) const
  {
    return values[row * columns + column];
  }

  /** The text of a cell that holds no number, else null. */
  [[nodiscard]] const std::string *
  WordAt(std::size_t row, std::size_t column) const;

  /** A cell's number. It refuses a word or an empty cell, naming the line, and with `finite` also a NaN or infinity. */
  [[nodiscard]] double
  NumberAt(std::size_t row, std::size_t column, bool finite = true) const;

  [[nodiscard]] bool
  IsAllWords(std::size_t column, std::size_t firstRow = 0) const;

  [[nodiscard]] bool
  IsEmpty(std::size_t column) const;
};

/** Finds the encoding, the separator and the decimal mark, and passes over titles, comments, empty rows and totals. */
Table
ParseTable(std::string_view bytes, const std::string & name);

/** True for what may stand in a row of units, such as "mm", "[us]", "cm-1/M", "1/(cm M)", "a.u.", "-" or nothing. */
bool
IsUnit(std::string_view text);

/** A header such as "X (m)", "x [mm]", "x_cm", "xcm" or "Position X / mm", taken apart. */
struct ColumnName
{
  explicit ColumnName(std::string_view header);

  [[nodiscard]] bool
  Has(const std::vector<std::string_view> & any) const;

  std::vector<std::string> words; /**< In lower case. */
  std::string              unit;  /**< What stood in brackets, or a last word that is a length's unit. */
};
} // namespace itk::pat
