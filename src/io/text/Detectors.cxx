#include "io/text/Detectors.h"

#include "core/Refuse.h"
#include "core/Text.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
namespace
{
double
RequireUnit(const std::string & unit, const std::string & where)
{
  const std::optional<double> factor = UnitFactor(unit, Quantity::Length);
  if (!factor)
  {
    Refuse(Quoted(unit, 20), " in ", where, " is no unit of length. Use one of ", UnitNames(Quantity::Length), ".");
  }
  return *factor;
}

bool
NamesANumbering(const ColumnName & name)
{
  return name.Has({ "channel", "ch", "index", "id", "element", "detector", "sensor", "number", "no" }) &&
         !name.Has({ "x", "y", "z" });
}

/** The line (column or row) that holds each coordinate, by the labels of all lines; nothing unless two are
 * named, or one beside numberings and names. */
std::optional<std::array<std::optional<std::size_t>, 3>>
LabelledAxes(const std::vector<std::string> & labels, const std::string & name)
{
  std::array<std::optional<std::size_t>, 3> lines;
  for (std::size_t line = 0; line < labels.size(); ++line)
  {
    const ColumnName label(labels[line]);
    for (std::size_t axis = 0; axis < 3 && !label.Has({ "normal", "orientation", "direction", "n", "size" }); ++axis)
    {
      const std::string letter(1, "xyz"[axis]);
      if (label.Has({ letter, letter + "pos", "pos" + letter }))
      {
        if (lines[axis])
        {
          Refuse(name,
                 " names ",
                 letter,
                 " twice: as ",
                 Quoted(labels[*lines[axis]], 40),
                 " and as ",
                 Quoted(labels[line], 40),
                 ". Rename one of them.");
        }
        lines[axis] = line;
      }
    }
  }
  const auto unnamed = std::count(lines.begin(), lines.end(), std::nullopt);
  const auto mayBeCoordinate = [](const std::string & label) {
    const ColumnName words(label);
    return !words.words.empty() && !NamesANumbering(words) && !words.Has({ "name", "label", "#" });
  };
  const bool straight = unnamed == 2 && std::count_if(labels.begin(), labels.end(), mayBeCoordinate) == 1;
  return unnamed <= 1 || straight ? std::optional(lines) : std::nullopt;
}

/** The lines of an unlabelled table that hold coordinates: all but labels and a count, of which there must be 1 to 3.
 */
std::array<std::optional<std::size_t>, 3>
UnlabelledAxes(const Table & table, bool transposed)
{
  const std::size_t detectors = transposed ? table.columns : table.rows;
  const auto at = [&](std::size_t line, std::size_t i) { return transposed ? table.At(line, i) : table.At(i, line); };
  std::vector<std::size_t> lines;
  for (std::size_t line = 0; line < (transposed ? table.rows : table.columns); ++line)
  {
    if (transposed || !table.IsAllWords(line))
    {
      lines.push_back(line);
    }
  }
  const auto follows = [&](std::size_t line, double step) {
    std::size_t i = 0;
    while (i < detectors && at(line, i) == at(line, 0) + step * static_cast<double>(i))
    {
      ++i;
    }
    return i == detectors;
  };
  const bool counted =
    lines.size() > 2 && detectors > 3 && (at(lines[0], 0) == 0.0 || at(lines[0], 0) == 1.0) && follows(lines[0], 1.0);
  if (counted && lines.size() == 3 && table.header.empty() && !(follows(lines[1], 0.0) && follows(lines[2], 0.0)))
  {
    Refuse("The first of the three columns of ",
           table.name,
           " counts up by 1, so it may be a number or x. Add a header such as 'index,x,y' or 'x,y,z'.");
  }
  if (counted && (lines.size() == 4 || !table.header.empty()))
  {
    lines.erase(lines.begin());
  }
  if (lines.empty() || lines.size() > 3)
  {
    Refuse(table.name,
           " is a table of ",
           table.rows,
           " x ",
           table.columns,
           ", but detectors need 1 to 3 columns, or rows, or a header that names x, y and perhaps z.");
  }
  return { lines[0],
           lines.size() > 1 ? std::optional(lines[1]) : std::nullopt,
           lines.size() == 3 ? std::optional(lines[2]) : std::nullopt };
}

/** True if pandas has put its default 0, 1, 2 ... along the top and the side. */
bool
IsNumberedBothWays(const Table & table)
{
  bool numbered = table.rows > 2 && table.columns > 2 && table.WordAt(0, 0) != nullptr && table.WordAt(0, 0)->empty();
  for (std::size_t n = 1; numbered && n < std::max(table.rows, table.columns); ++n)
  {
    const auto count = static_cast<double>(n - 1);
    numbered = (n >= table.columns || table.At(0, n) == count) && (n >= table.rows || table.At(n, 0) == count);
  }
  return numbered;
}

} // namespace

std::optional<std::string>
DisorderOf(const Table & table)
{
  for (std::size_t column = 0; column < table.header.size(); ++column)
  {
    const ColumnName    name(table.header[column]);
    std::vector<double> numbers;
    for (std::size_t row = 0; row < table.rows && table.At(row, column) == std::floor(table.At(row, column)); ++row)
    {
      numbers.push_back(table.At(row, column));
    }
    if (NamesANumbering(name) && numbers.size() == table.rows && !std::is_sorted(numbers.begin(), numbers.end()))
    {
      return "The column " + Quoted(table.header[column], 40) + " of " + table.name +
             " is out of order. The rows are paired with the traces as they stand; if it numbers the traces, sort by "
             "it.";
    }
  }
  return {};
}

double
LengthFactor(const Table & table, std::string_view header)
{
  if (const std::string unit = ColumnName(header).unit; !unit.empty())
  {
    return RequireUnit(unit, "the header of " + table.name);
  }
  for (const std::string & title : table.titles)
  {
    const ColumnName words(title);
    const bool       stated =
      title.find_first_of("([") != std::string::npos ||
      (!words.words.empty() && (words.words.back() == "in" || StartsWith(words.words.back(), "unit")));
    if (const std::optional<double> factor = UnitFactor(words.unit, Quantity::Length); factor && stated)
    {
      return *factor;
    }
  }
  return 1.0;
}

std::vector<Vec3>
DetectorsFromTable(const Table & table, const std::string & unit)
{
  if (IsNumberedBothWays(table))
  {
    const Sizes   inner{ table.rows - 1, table.columns - 1 };
    const Strides strides = DenseStrides({ table.rows, table.columns }, sizeof(double), false);
    return DetectorsFromArray(*OpenMemory({ &table.values[table.columns + 1], "f8", inner, strides }, table.name),
                              unit);
  }
  std::vector<std::string> labels = table.header;
  auto                     lines = LabelledAxes(labels, table.name);
  const bool               rowLabels = !lines && table.rows <= 4 && table.IsAllWords(0);
  if (rowLabels)
  {
    labels.resize(table.rows);
    for (std::size_t row = 0; row < table.rows; ++row)
    {
      labels[row] = *table.WordAt(row, 0);
    }
    lines = LabelledAxes(labels, table.name);
  }
  const bool transposed = lines ? rowLabels : table.rows <= 3 && table.columns > 3 && !rowLabels; // as k-Wave has them
  const std::size_t first = lines && rowLabels ? 1 : 0;
  if (!lines)
  {
    for (const std::string & label : table.header)
    {
      if (ColumnName(label).Has({ "r", "rho", "radius", "angle", "theta", "phi", "azimuth" }))
      {
        Refuse("The column ",
               Quoted(label, 40),
               " of ",
               table.name,
               " suggests polar coordinates. Detectors need x, y and perhaps z; for a ring, use --ring.");
      }
    }
    labels = transposed ? std::vector<std::string>() : table.header;
    lines = UnlabelledAxes(table, transposed);
  }

  if (std::count(lines->begin(), lines->end(), std::nullopt) == 2 && ColumnName(table.emptyEnd).Has({ "x", "y", "z" }))
  {
    Refuse("The last column of ",
           table.name,
           ", ",
           Quoted(table.emptyEnd, 40),
           ", is empty, which leaves one coordinate. Fill it, or remove its name if the detectors lie on a line.");
  }

  std::vector<Vec3> positions((transposed ? table.columns : table.rows) - first);
  for (std::size_t axis = 0; axis < 3; ++axis)
  {
    if (const std::optional<std::size_t> line = (*lines)[axis])
    {
      const double factor =
        unit.empty() ? LengthFactor(table, labels.empty() ? "" : labels[*line]) : RequireUnit(unit, "--detector-unit");
      for (std::size_t i = 0; i < positions.size(); ++i)
      {
        positions[i][axis] = factor * (transposed ? table.NumberAt(*line, first + i) : table.NumberAt(i, *line));
      }
    }
  }
  return positions;
}

std::vector<Vec3>
DetectorsFromArray(Array & array, const std::string & unit)
{
  const Sizes shape = array.shape.size() == 1 ? Sizes{ array.shape[0], 1 } : array.shape;
  const auto  fits = [](std::size_t size) { return size <= 3; };
  if (shape.size() != 2 || !(fits(shape[0]) || fits(shape[1])))
  {
    Refuse(array.name,
           " has the shape ",
           ShapeText(shape),
           ", but detectors are N x 2, N x 3, 2 x N or 3 x N, or N values of x.");
  }
  const double              factor = !unit.empty() ? RequireUnit(unit, "--detector-unit")
                                                   : (array.unit.empty() ? 1.0 : RequireUnit(array.unit, array.name));
  const std::vector<double> values = array.ReadAll();
  const bool                byRows = fits(shape[1]);
  std::vector<Vec3>         positions(shape[byRows ? 0 : 1]);
  for (std::size_t n = 0; n < values.size(); ++n)
  {
    (byRows ? positions[n / shape[1]][n % shape[1]] : positions[n % shape[1]][n / shape[1]]) = factor * values[n];
  }
  return positions;
}

} // namespace itk::pat
