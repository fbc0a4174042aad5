#include "itkDetectorGeometry.h"

#include "acquisition/DefaultGrid.h"
#include "core/Math.h"
#include "core/Memory.h"
#include "core/Refuse.h"
#include "itk/Convert.h"
#include "itkPhotoacousticImageAccess.h"
#include "prepare/Preparation.h"
#include "surface/Fit.h"
#include "surface/Surface.h"

#include <algorithm>
#include <iomanip>
#include <utility>

namespace itk
{
namespace
{
using namespace pat;

template <typename TPlace>
std::vector<Vec3>
Generate(SizeValueType count, const TPlace & place)
{
  constexpr double BytesPerDetector = 200.0; // the surface, and what its weights are derived in
  RequireMemory(
    BytesPerDetector * static_cast<double>(count), Text("A geometry of ", count, " detectors"), "Check the count.");
  std::vector<Vec3> positions;
  positions.reserve(count);
  for (SizeValueType i = 0; i < count; ++i)
  {
    positions.push_back(place(static_cast<double>(i)));
  }
  return positions;
}

/** Equal areas on a golden-angle spiral from the height top x radius down to the south pole. */
Surface
Spiral(double radius, SizeValueType count, double top)
{
  RequirePositive(radius, "The sphere's radius");
  const auto place = [&](double i) {
    const double z = top - (top + 1.0) * (i + 0.5) / static_cast<double>(count);
    const double azimuth = i * Pi * (3.0 - std::sqrt(5.0));
    return radius * Vec3(std::sqrt(1.0 - z * z) * std::cos(azimuth), std::sqrt(1.0 - z * z) * std::sin(azimuth), z);
  };
  Surface surface = DescribeSurface(3, Generate(count, place), Ball{ {}, radius });
  for (double & weight : surface.weights)
  {
    weight *= 0.5 * (top + 1.0);
  }
  return surface;
}

void
RequireOneEach(std::size_t given, std::size_t detectors, const char * what)
{
  if (given != detectors)
  {
    Refuse("There are ", given, " ", what, " for ", detectors, " detectors.");
  }
}

template <typename TValue>
const TValue &
Checked(const std::vector<TValue> & values, SizeValueType detector)
{
  if (detector >= values.size())
  {
    Refuse("There is no detector ", detector, ": there are ", values.size(), ", counted from 0.");
  }
  return values[detector];
}
} // namespace

void
DetectorGeometry::SetInternalSurface(Surface surface)
{
  if (!m_Surface || !(surface == *m_Surface))
  {
    m_Whole.reset();
    m_Surface = std::make_shared<const Surface>(std::move(surface));
    this->Modified();
  }
}

void
DetectorGeometry::SetRing(double radius, SizeValueType count, double startAngle)
{
  SetArc(radius, count, startAngle, 360.0 / static_cast<double>(std::max<SizeValueType>(count, 1)));
}

void
DetectorGeometry::SetArc(double radius, SizeValueType count, double startAngle, double angleStep)
{
  RequirePositive(radius, "The ring's radius");
  const auto place = [&](double i) {
    const double angle = (startAngle + i * angleStep) * Pi / 180.0;
    return Vec3(radius * std::cos(angle), radius * std::sin(angle));
  };
  SetInternalSurface(DescribeSurface(2, Generate(count, place), Ball{ {}, radius }));
}

void
DetectorGeometry::SetLine(double pitch, SizeValueType count)
{
  RequirePositive(pitch, "The line's pitch");
  SetInternalSurface(DescribeSurface(
    2, Generate(count, [&](double i) { return Vec3(pitch * (i - 0.5 * static_cast<double>(count - 1))); })));
}

void
DetectorGeometry::SetPlane(double pitchX, double pitchY, SizeValueType countX, SizeValueType countY)
{
  RequirePositive(pitchX, "The raster's pitch along x");
  RequirePositive(pitchY, "The raster's pitch along y");
  const auto columns = static_cast<double>(countX);
  const auto rows = static_cast<double>(countY);
  const auto place = [&](double i) {
    const double row = std::floor(i / columns);
    return Vec3(pitchX * (i - row * columns - 0.5 * (columns - 1.0)), pitchY * (row - 0.5 * (rows - 1.0)));
  };
  constexpr double HugeCount = 1e15; // it is refused for its memory, and does not overflow
  Surface          surface;
  surface.dimension = 3;
  surface.positions = Generate(static_cast<SizeValueType>(std::min(columns * rows, HugeCount)), place);
  RequireUsablePositions(3, surface.positions);
  if (countX == 1 || countY == 1)
  {
    surface = DescribeSurface(3, surface.positions);
  }
  else
  {
    surface.weights.assign(surface.positions.size(), pitchX * pitchY);
    surface.shape = SurfaceShape::Flat;
    surface.ball = { {}, Norm(FitAxes(surface.positions).spread) };
  }
  surface.normals.assign(surface.positions.size(), { 0, 0, 1 });
  SetInternalSurface(std::move(surface));
}

void
DetectorGeometry::SetSphere(double radius, SizeValueType count)
{
  SetInternalSurface(Spiral(radius, count, 1.0));
}

void
DetectorGeometry::SetHemisphere(double radius, SizeValueType count)
{
  SetInternalSurface(Spiral(radius, count, 0.0));
}

void
DetectorGeometry::SetPositions(const std::vector<PointType> & positions, unsigned int dimension)
{
  if (dimension != 2 && dimension != 3)
  {
    Refuse("A geometry has the dimension 2 or 3, not ", dimension, ".");
  }
  SetInternalSurface(DescribeSurface(dimension, ToVec3s(positions)));
}

void
DetectorGeometry::SetCoordinates(const std::vector<double> & coordinates, unsigned int dimension)
{
  SetPositions(ToPoints(coordinates, dimension), dimension);
}

void
DetectorGeometry::SetWeights(const std::vector<double> & weights)
{
  Surface surface = GetInternalSurface();
  RequireOneEach(weights.size(), surface.positions.size(), "weights");
  if (std::any_of(weights.begin(), weights.end(), [](double w) { return !(w >= 0.0 && std::isfinite(w)); }) ||
      *std::max_element(weights.begin(), weights.end()) == 0.0)
  {
    Refuse("The detectors' weights must be finite, not negative, and not all zero.");
  }
  surface.weights = weights;
  SetInternalSurface(std::move(surface));
}

void
DetectorGeometry::SetNormals(const std::vector<VectorType> & normals)
{
  Surface surface = GetInternalSurface();
  RequireOneEach(normals.size(), surface.positions.size(), "normals");
  for (std::size_t i = 0; i < normals.size(); ++i)
  {
    const double length = normals[i].GetNorm();
    RequirePositive(length, Text("The length of detector ", i, "'s normal").c_str());
    if (surface.dimension == 2 && normals[i][2] != 0.0)
    {
      Refuse("The normal of detector ", i, " leaves the plane of a 2D geometry.");
    }
    surface.normals[i] = (std::abs(length - 1.0) < 1e-12 ? 1.0 : 1.0 / length) * ToVec3(normals[i]);
  }
  SetInternalSurface(std::move(surface));
}

void
DetectorGeometry::SetFacing(Facing facing)
{
  Surface surface = GetInternalSurface();
  Face(surface, facing);
  SetInternalSurface(std::move(surface));
}

Facing
DetectorGeometry::GetFacing() const
{
  return GetInternalSurface().facing;
}

void
DetectorGeometry::FaceTowards(const PointType & point)
{
  if (LiesBeyond(GetInternalSurface(), ToVec3(point)))
  {
    SetFacing(Facing::Outward);
  }
}

void
DetectorGeometry::SetFieldOfView(const std::vector<double> & bounds)
{
  const bool finite = std::all_of(bounds.begin(), bounds.end(), [](double bound) { return std::isfinite(bound); });
  if (!finite || (!bounds.empty() && bounds.size() != 4 && bounds.size() != 6))
  {
    Refuse("A field of view needs 4 or 6 finite numbers: from and to along each axis.");
  }
  SetIfChanged(*this, m_FieldOfView, bounds);
}

bool
DetectorGeometry::HasFieldOfView() const
{
  return ViewOf(m_FieldOfView).has_value();
}

void
DetectorGeometry::SetSubset(const DetectorGeometry * source, const std::vector<SizeValueType> & skipped)
{
  const Surface & whole = source->GetInternalSurface();
  SetSoundSpeed(source->GetSoundSpeed());
  SetFieldOfView(source->GetFieldOfView());
  // The preparation filter asks again for every frame, and the areas of many detectors take long to derive.
  if (m_Whole == source->m_Surface && m_Skipped == skipped)
  {
    return;
  }
  const std::shared_ptr<const Surface> origin = source->m_Surface;
  SetInternalSurface(SubsetOf(whole, KeptDetectors(whole.positions.size(), { skipped.begin(), skipped.end() })));
  m_Whole = origin;
  m_Skipped = skipped;
}

void
DetectorGeometry::Graft(const DataObject * data)
{
  if (const auto * other = dynamic_cast<const Self *>(data))
  {
    SetSubset(other, {});
  }
}

const Surface &
DetectorGeometry::GetInternalSurface() const
{
  if (!m_Surface)
  {
    Refuse("The geometry has no detectors. Set a ring, a line, a sphere or their positions.");
  }
  return *m_Surface;
}

SizeValueType
DetectorGeometry::GetNumberOfDetectors() const
{
  return m_Surface ? m_Surface->positions.size() : 0;
}

unsigned int
DetectorGeometry::GetDimension() const
{
  return GetInternalSurface().dimension;
}

auto
DetectorGeometry::GetPosition(SizeValueType detector) const -> PointType
{
  return ToPoint(Checked(GetInternalSurface().positions, detector));
}

auto
DetectorGeometry::GetNormal(SizeValueType detector) const -> VectorType
{
  return ToVector(Checked(GetInternalSurface().normals, detector));
}

double
DetectorGeometry::GetWeight(SizeValueType detector) const
{
  return Checked(GetInternalSurface().weights, detector);
}

SurfaceShape
DetectorGeometry::GetShape() const
{
  return GetInternalSurface().shape;
}

auto
DetectorGeometry::GetCenter() const -> PointType
{
  return ToPoint(GetInternalSurface().ball.center);
}

double
DetectorGeometry::GetRadius() const
{
  return GetInternalSurface().ball.radius;
}

double
DetectorGeometry::GetCoverage() const
{
  return GetInternalSurface().Coverage();
}

double
DetectorGeometry::GetEnclosingRadius() const
{
  return GetInternalSurface().Enclosure().value_or(Ball()).radius;
}

std::string
DetectorGeometry::GetShapeDescription() const
{
  constexpr double Whole = 0.995; // a coverage that rounds to 100 %
  const Surface &  surface = GetInternalSurface();
  const bool       curve = surface.dimension == 2 || IsRingInSpace(surface);
  if (surface.shape == SurfaceShape::Flat)
  {
    return curve ? "a line" : "a plane";
  }
  const char * const facing = surface.facing == Facing::Outward ? ", facing out" : "";
  if (surface.shape == SurfaceShape::General)
  {
    return Text(curve ? "a curve" : "a surface", facing);
  }
  const double      coverage = surface.Coverage();
  const std::string whole = curve ? "a ring" : "a sphere";
  const std::string part = curve ? Text("a ", std::lround(360.0 * coverage), " degree arc")
                                 : Text(std::lround(100.0 * coverage), " % of a sphere");
  return Text(coverage > Whole ? whole : part, " of radius ", std::setprecision(4), surface.ball.radius, " mm", facing);
}

double
DetectorGeometry::GetIsometryConstant() const
{
  return GetInternalSurface().IsometryConstant();
}

void
DetectorGeometry::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "SoundSpeed: " << m_SoundSpeed << '\n'
     << indent << "NumberOfDetectors: " << GetNumberOfDetectors() << '\n';
  if (m_Surface)
  {
    os << indent << "Dimension: " << GetDimension() << '\n'
       << indent << "Shape: " << GetShape() << '\n'
       << indent << "Facing: " << GetFacing() << '\n'
       << indent << "Center: " << GetCenter() << '\n'
       << indent << "Radius: " << GetRadius() << '\n'
       << indent << "Coverage: " << GetCoverage() << '\n';
  }
}
} // namespace itk
