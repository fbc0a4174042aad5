#include "io/Detectors.h"

#include "core/Refuse.h"
#include "io/Files.h"
#include "io/GeometryFile.h"
#include "io/Ipasc.h"
#include "io/Text.h"
#include "itk/Convert.h"
#include "surface/Fit.h"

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

/** The line (column or row) that holds each coordinate, by the labels of all lines; nothing unless x and one more are
 * named. */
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
  return std::count(lines.begin(), lines.end(), std::nullopt) <= 1 ? std::optional(lines) : std::nullopt;
}

/** The lines of an unlabelled table that hold coordinates: all but labels and a count, of which there must be 2 or 3.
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
  if (lines.size() < 2 || lines.size() > 3)
  {
    Refuse(table.name,
           " is a table of ",
           table.rows,
           " x ",
           table.columns,
           ", but detectors need 2 or 3 columns, or rows, or a header that names x, y and perhaps z.");
  }
  return { lines[0], lines[1], lines.size() == 3 ? std::optional(lines[2]) : std::nullopt };
}
} // namespace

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
  const Sizes & shape = array.shape;
  const auto    fits = [](std::size_t size) { return size == 2 || size == 3; };
  if (shape.size() != 2 || !(fits(shape[0]) || fits(shape[1])))
  {
    Refuse(array.name, " has the shape ", ShapeText(shape), ", but detectors are N x 2, N x 3, 2 x N or 3 x N.");
  }
  const double              factor = unit.empty() ? 1.0 : RequireUnit(unit, "--detector-unit");
  const std::vector<double> values = array.ReadAll();
  const bool                byRows = fits(shape[1]);
  std::vector<Vec3>         positions(shape[byRows ? 0 : 1]);
  for (std::size_t n = 0; n < values.size(); ++n)
  {
    (byRows ? positions[n / shape[1]][n % shape[1]] : positions[n % shape[1]][n / shape[1]]) = factor * values[n];
  }
  return positions;
}

DetectorFile
ReadDetectorFile(const std::string & path, const std::string & dataset, const std::string & unit)
{
  DetectorFile file;
  if (Identify(path) == FileKind::Text)
  {
    const std::string text = DecodeText(ReadBytes(path), Named(path));
    if (IsGeometryText(text))
    {
      file.geometry = ParseGeometry(text, Named(path));
      file.positions = file.geometry->GetInternalSurface().positions;
      file.fixedUnit = true;
    }
    else
    {
      file.positions = DetectorsFromTable(ParseTable(text, Named(path)), unit);
    }
  }
  else if (dataset.empty() && IsIpasc(path))
  {
    WaveDataInformation information;
    ReadIpascMetadata(path, information);
    file.fixedUnit = true;
    std::transform(information.positions.begin(),
                   information.positions.end(),
                   std::back_inserter(file.positions),
                   [](const auto & p) { return ToVec3(p); });
  }
  else
  {
    ArrayRequest request{ dataset };
    request.datasetOption = "--detector-dataset";
    request.plausible = [](const Sizes & shape) {
      return shape.size() == 2 && std::min(shape[0], shape[1]) / 2 == 1 && std::max(shape[0], shape[1]) > 3;
    };
    file.positions = DetectorsFromArray(*OpenArray(path, request), unit);
  }
  return file;
}

std::optional<Plane>
FindPlane(const std::vector<Vec3> & positions, const std::vector<double> & fieldOfView)
{
  RequireUsablePositions(3, positions);
  const PrincipalAxes  frame = FitAxes(positions);
  const double         thin = 1e-4 * frame.spread[0];
  std::optional<Plane> plane;
  double               leastDepth = HUGE_VAL;
  for (const std::size_t normal : { 2, 1, 0 })
  {
    const bool flat = std::all_of(positions.begin(), positions.end(), [&](const Vec3 & p) {
      return std::abs(p[normal] - frame.centroid[normal]) <= thin + 1e-12 * std::abs(p[normal]);
    });
    // How far the field of view reaches out of the plane.
    const double depth = fieldOfView.empty() ? 0.0
                                             : std::abs(fieldOfView[2 * normal] - frame.centroid[normal]) +
                                                 std::abs(fieldOfView[2 * normal + 1] - frame.centroid[normal]);
    if (flat && depth < leastDepth)
    {
      leastDepth = depth;
      const std::size_t first = normal == 0 ? 1 : 0;
      const std::size_t second = normal == 2 ? 1 : 2;
      plane = Plane{ { Grid().axes[first], Grid().axes[second] }, Text("xyz"[first], "-", "xyz"[second]) };
    }
  }
  if (!plane && frame.spread[2] <= thin)
  {
    // A tilted plane is seen from the side that its normal's largest component points to, with x as near to x as it
    // gets.
    const Vec3 & normal = frame.axes[2];
    const Vec3   reference = std::abs(normal[0]) < 0.9 ? Vec3(1, 0, 0) : Vec3(0, 1, 0);
    const Vec3   along = reference - Dot(reference, normal) * normal;
    const Vec3   x = (1.0 / Norm(along)) * along;
    const Vec3   y = Cross(normal, x);
    plane = Plane{ { x, y }, Text("(", x[0], ", ", x[1], ", ", x[2], ")-(", y[0], ", ", y[1], ", ", y[2], ")") };
  }
  return plane;
}

DetectorGeometry::Pointer
MakeGeometry(std::vector<Vec3> positions, const std::optional<Plane> & plane)
{
  if (plane)
  {
    std::transform(
      positions.begin(), positions.end(), positions.begin(), [&](const Vec3 & p) { return plane->Project(p); });
  }
  auto geometry = DetectorGeometry::New();
  geometry->SetInternalSurface(DescribeSurface(plane ? 2 : 3, std::move(positions)));
  return geometry;
}

DetectorGeometry::Pointer
MakeGeometry(std::vector<Vec3> positions, const std::vector<double> & fieldOfView, unsigned dimension)
{
  const std::optional<Plane> plane = dimension == 3 ? std::nullopt : FindPlane(positions, fieldOfView);
  if (dimension == 2 && !plane)
  {
    Refuse("The detectors do not lie in one plane, so they make no 2D geometry.");
  }
  return MakeGeometry(std::move(positions), plane);
}
} // namespace itk::pat
