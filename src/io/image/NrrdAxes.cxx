// The grid of a NRRD file. An axis is placed either by a vector in the file's space, or by a spacing and bounds of its
// own. Like ITK, we turn anatomical spaces into left-posterior-superior.
#include "core/Math.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"
#include "io/image/Nrrd.h"

#include <algorithm>
#include <numeric>

namespace itk::pat
{
namespace
{
constexpr std::size_t MostSpaceDimensions = 8; // as in Teem

struct Unit
{
  explicit Unit(std::string_view text)
    : name(text)
    , isTime(UnitFactor(text, Quantity::Time))
    , isLength(UnitFactor(text, Quantity::Length))
    , factor(UnitFactor(text, isTime ? Quantity::Time : Quantity::Length).value_or(1.0))
  {}

  std::string_view name;
  bool             isTime;
  bool             isLength;
  double           factor;
};

/** NaN for a number that is not stated. */
double
NumberOf(const NrrdHeader & header, const std::string & field, std::string_view item)
{
  const std::optional<double> number = item.empty() ? NAN : ParseNumber(Trim(item));
  if (!number || std::isinf(*number))
  {
    header.Reject(field);
  }
  return *number;
}

/** The space that `space directions` and `space origin` are in. */
struct Space
{
  explicit Space(const NrrdHeader & header)
  {
    const std::string name = Lower(header.Field("space"));
    const bool        timed = EndsWith(name, "time") || name == "rast" || name == "last" || name == "lpst";
    const std::size_t stated = AsCount(ParseNumber(header.Field("spacedimension"))).value_or(0);
    const std::size_t dimension = name.empty() ? stated : (timed ? 4 : 3);
    if (dimension > MostSpaceDimensions || (dimension == 0 && !header.Field("spacedirections").empty()))
    {
      header.Reject("spacedimension");
    }
    units.reserve(dimension);
    factors.reserve(dimension);
    for (const std::string_view unit : header.Items("spaceunits", dimension))
    {
      factors.push_back(units.emplace_back(unit).factor);
    }
    const bool right = StartsWith(name, "ras") || StartsWith(name, "right");
    if (right || StartsWith(name, "las") || name.find("anterior") != std::string::npos)
    {
      factors[0] *= right ? -1.0 : 1.0;
      factors[1] *= -1.0;
    }
    origin = Vector(header, "spaceorigin", header.Items("spaceorigin", 1)[0]);
    origin.resize(std::max<std::size_t>(dimension, 3));
  }

  /** In our units. Empty for "none", which some write as a vector of NaN. */
  [[nodiscard]] std::vector<double>
  Vector(const NrrdHeader & header, const std::string & field, std::string_view item) const
  {
    if (item.empty() || item == "none")
    {
      return {};
    }
    const std::vector<std::string_view> parts = Split(item, ',');
    if (parts.size() != factors.size())
    {
      header.Reject(field);
    }
    std::vector<double> vector(parts.size());
    for (std::size_t n = 0; n < parts.size(); ++n)
    {
      vector[n] = factors[n] * NumberOf(header, field, parts[n]) + 0.0;
    }
    return std::any_of(vector.begin(), vector.end(), [](double x) { return std::isnan(x); }) ? std::vector<double>()
                                                                                             : vector;
  }

  std::vector<Unit>   units;
  std::vector<double> factors;
  std::vector<double> origin;
};

/** Gives the unit of the vector's largest component. */
Unit
PlaceByVector(FileAxis & axis, std::vector<double> vector, const Space & space, std::size_t coordinate)
{
  const auto largest =
    std::max_element(vector.begin(), vector.end(), [](double a, double b) { return std::abs(a) < std::abs(b); });
  const Unit unit = space.units[largest - vector.begin()];
  axis.spacing = std::sqrt(std::inner_product(vector.begin(), vector.end(), vector.begin(), 0.0));
  axis.origin = coordinate < space.origin.size() ? space.origin[coordinate] : 0.0;
  vector.resize(3);
  if (axis.spacing > 0.0)
  {
    axis.direction = Vec3{ vector[0] / axis.spacing, vector[1] / axis.spacing, vector[2] / axis.spacing };
  }
  return unit;
}

/** Unless the samples are nodes, the bounds are the outer edges of their cells. */
void
PlaceByBounds(FileAxis & axis, const NrrdHeader & header, std::size_t index, std::size_t rank, double factor)
{
  const auto number = [&](const std::string & field) {
    return factor * NumberOf(header, field, header.Items(field, rank)[index]);
  };
  const bool   nodes = Lower(header.Items("centerings", rank)[index]) == "node";
  const auto   steps = static_cast<double>(axis.size - (nodes ? 1 : 0));
  const double least = number("axismins");
  const double greatest = number("axismaxs");
  const double stated = number("spacings");
  const double spacing = std::isnan(stated) && steps > 0.0 ? (greatest - least) / steps : stated;
  const double start = std::isnan(least) ? greatest - steps * spacing : least;
  axis.spacing = std::isfinite(spacing) ? spacing : 0.0;
  axis.origin = std::isfinite(start) ? start + (nodes ? 0.0 : 0.5 * axis.spacing) : 0.0;
}

AxisKind
KindOf(const FileAxis & axis, const std::string & stated, const Unit & unit, bool mayBeSamples)
{
  if (stated == "list")
  {
    return AxisKind::List;
  }
  if (unit.isLength)
  {
    return AxisKind::Space;
  }
  if (axis.size > 1 && unit.isTime && axis.spacing != 0.0)
  {
    return IsSamplingInterval(axis.spacing) ? AxisKind::Time : AxisKind::List;
  }
  return axis.size > 1 && (stated == "time" || unit.isTime) && mayBeSamples ? AxisKind::Time : AxisKind::Unknown;
}
} // namespace

NrrdAxes
ReadNrrdAxes(const NrrdHeader & header)
{
  const Sizes       sizes = header.AxisSizes();
  const std::size_t rank = sizes.size();
  const Space       space(header);
  NrrdAxes          result{ FileAxes(rank) };
  FileAxes &        axes = result.axes;
  std::size_t       coordinate = 0;
  for (std::size_t n = 0; n < rank; ++n)
  {
    FileAxis & axis = axes[n];
    axis.size = sizes[n];
    axis.stride = n == 0 ? 1 : axes[n - 1].stride * sizes[n - 1];
    const std::string kind = Lower(header.Items("kinds", rank)[n]);
    // The other kinds are the parts of a colour, a vector or a matrix.
    if (axis.size > 1 && !IsAmong(kind, { "", "???", "none", "domain", "space", "time", "list" }))
    {
      RefuseComponents(header.path, Text(axis.size, " of the kind ", Quoted(kind, 40)));
    }
    Unit                      unit(header.Items("units", rank)[n]);
    const std::vector<double> vector =
      space.Vector(header, "spacedirections", header.Items("spacedirections", rank)[n]);
    if (vector.empty())
    {
      PlaceByBounds(axis, header, n, rank, unit.factor);
    }
    else if (const Unit ofSpace = PlaceByVector(axis, vector, space, coordinate++); !ofSpace.name.empty())
    {
      unit = ofSpace;
    }
    else // the format forbids `units` beside a vector, but writers do not check
    {
      axis.spacing *= unit.factor;
      axis.origin *= unit.factor;
    }
    if (!unit.name.empty() && !unit.isTime && !unit.isLength)
    {
      if (axis.origin != 0.0)
      {
        result.warnings.push_back(Text("An axis of ",
                                       Named(header.path),
                                       " starts at ",
                                       axis.origin,
                                       " in the unknown unit ",
                                       Quoted(unit.name, 20),
                                       ". That is not applied."));
      }
      axis.spacing = axis.origin = 0.0;
    }
    axis.hasTimeUnit = unit.isTime;
    axis.kind = KindOf(axis, kind, unit, n == 0 || rank == 2);
  }

  const auto isNoList = [](const FileAxis & axis) { return axis.kind != AxisKind::List; };
  result.interleaved = !std::is_partitioned(axes.begin(), axes.end(), isNoList);
  std::stable_partition(axes.begin(), axes.end(), isNoList);
  for (std::size_t n = 1; n < rank; ++n) // directions are those of the first axes, so no other axis may come before
  {
    axes[n].direction = axes[n - 1].direction ? axes[n].direction : std::nullopt;
  }
  EmbedSlice(axes, space.origin[2]);
  return result;
}
} // namespace itk::pat
