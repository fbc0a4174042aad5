#include "io/text/PhantomTable.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "io/text/Detectors.h"
#include "itk/Convert.h"

namespace itk::pat
{
namespace
{
using Column = std::optional<std::size_t>;

struct Columns
{
  std::array<Column, 3> center;
  Column                radius;
  Column                sigma;
  Column                amplitude;
  Column                shape;
};

/** A wholly empty column counts as missing. */
std::vector<std::size_t>
FilledColumns(const Table & table)
{
  std::vector<std::size_t> filled;
  for (std::size_t column = 0; column < table.columns; ++column)
  {
    if (!table.IsEmpty(column))
    {
      filled.push_back(column);
    }
  }
  return filled;
}

Columns
FindColumns(const Table & table)
{
  const std::vector<std::size_t> filled = FilledColumns(table);
  if (table.header.empty()) // x, y, perhaps z, radius and amplitude
  {
    const std::size_t count = filled.size();
    if (count != 4 && count != 5)
    {
      return {};
    }
    return {
      { filled[0], filled[1], count == 5 ? Column(filled[2]) : Column() }, filled[count - 2], {}, filled.back(), {}
    };
  }
  Columns                                                               columns;
  const std::vector<std::pair<Column &, std::vector<std::string_view>>> meanings{
    { columns.center[0], { "x", "x0", "cx" } },
    { columns.center[1], { "y", "y0", "cy" } },
    { columns.center[2], { "z", "z0", "cz" } },
    { columns.radius, { "radius", "r", "size" } },
    { columns.sigma, { "sigma", "\u03C3" } },
    { columns.amplitude, { "amplitude", "amp", "value", "p0", "pressure" } },
    { columns.shape, { "shape", "type", "kind" } }
  };
  for (const std::size_t column : filled)
  {
    const ColumnName name(table.header[column]);
    const auto       meaning =
      std::find_if(meanings.begin(), meanings.end(), [&](const auto & m) { return name.Has(m.second); });
    if (meaning != meanings.end() && !meaning->first)
    {
      meaning->first = column;
    }
    else if (meaning != meanings.end() ||
             !(name.words.empty() || name.Has({ "index", "id", "#", "no", "number", "name", "label" }) ||
               table.IsAllWords(column)))
    {
      Refuse("The column ",
             Quoted(table.header[column], 40),
             " of ",
             table.name,
             " is unknown, or there twice. A phantom has x, y, perhaps z, radius or sigma, and amplitude.");
    }
  }
  return columns;
}

bool
IsGaussian(const Table & table, const Columns & columns, std::size_t row)
{
  if (columns.shape)
  {
    const std::string * word = table.WordAt(row, *columns.shape);
    const std::string   shape = word != nullptr ? Lower(*word) : "";
    if (!StartsWith(shape, "gauss") && !IsAmong(shape, { "disc", "disk", "ball", "sphere", "circle" }))
    {
      Refuse("Line ",
             table.lines[row],
             " of ",
             table.name,
             " has the shape ",
             Quoted(shape, 40),
             ". Use disc, ball or gaussian.");
    }
    return StartsWith(shape, "gauss");
  }
  const bool hasSigma = columns.sigma && (!columns.radius || table.At(row, *columns.sigma) > 0.0);
  if (hasSigma && columns.radius && table.At(row, *columns.radius) > 0.0)
  {
    Refuse("Line ", table.lines[row], " of ", table.name, " has both a radius and a sigma. Leave one empty.");
  }
  return hasSigma;
}
} // namespace

bool
IsPhantomTable(const Table & table)
{
  return FilledColumns(table).size() <= 5 ||
         std::any_of(table.header.begin(), table.header.end(), [](const std::string & name) {
           return ColumnName(name).Has({ "radius", "sigma", "amplitude" });
         });
}

AnalyticPhantom::Pointer
PhantomFromTable(const Table & table)
{
  const Columns columns = FindColumns(table);
  if (!columns.center[0] || !columns.center[1] || !(columns.radius || columns.sigma))
  {
    Refuse(table.name,
           " is no phantom. That needs the columns x, y, perhaps z, radius (discs and balls) or sigma (Gaussians), and "
           "amplitude.");
  }
  auto phantom = AnalyticPhantom::New();
  for (std::size_t row = 0; row < table.rows; ++row)
  {
    const auto length = [&](const Column & column) {
      return column
               ? table.NumberAt(row, *column) * LengthFactor(table, table.header.empty() ? "" : table.header[*column])
               : 0.0;
    };
    const bool   gaussian = IsGaussian(table, columns, row);
    const auto   center = ToPoint({ length(columns.center[0]), length(columns.center[1]), length(columns.center[2]) });
    const double size = length((gaussian && columns.sigma) || !columns.radius ? columns.sigma : columns.radius);
    const double amplitude = columns.amplitude ? table.NumberAt(row, *columns.amplitude) : 1.0;
    RequirePositive(
      size, Text("The ", gaussian ? "sigma" : "radius", " in line ", table.lines[row], " of ", table.name).c_str());
    gaussian ? phantom->AddGaussian(center, size, amplitude) : phantom->AddBall(center, size, amplitude);
  }
  return phantom;
}
} // namespace itk::pat
