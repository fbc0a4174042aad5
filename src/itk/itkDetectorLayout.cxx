#include "itkDetectorLayout.h"

#include "acquisition/DefaultGrid.h"
#include "acquisition/Plane.h"
#include "core/Refuse.h"
#include "itk/Convert.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
using namespace pat;

namespace
{
Plane
PlaneOf(const DetectorLayout & layout)
{
  const std::optional<Plane> plane = FindPlane(ToVec3s(layout.GetPositions()), layout.GetFieldOfView());
  if (!plane)
  {
    Refuse("The detectors do not lie in one plane, so they make no 2D geometry.");
  }
  return *plane;
}
} // namespace

void
DetectorLayout::SetPositions(const std::vector<PointType> & positions)
{
  RequireUsablePositions(3, ToVec3s(positions));
  SetIfChanged(*this, m_Positions, positions);
}

void
DetectorLayout::SetCoordinates(const std::vector<double> & coordinates)
{
  SetPositions(ToPoints(coordinates, 3));
}

void
DetectorLayout::SetFieldOfView(const std::vector<double> & bounds)
{
  if (!bounds.empty() && bounds.size() != 6)
  {
    Refuse("A scanner's field of view has 6 bounds, not ", bounds.size(), ".");
  }
  SetIfChanged(*this, m_FieldOfView, bounds);
}

bool
DetectorLayout::IsPlanar() const
{
  return FindPlane(ToVec3s(m_Positions), m_FieldOfView).has_value();
}

unsigned int
DetectorLayout::GetNaturalDimension() const
{
  return NaturalDimension(ToVec3s(m_Positions), m_FieldOfView);
}

std::string
DetectorLayout::GetPlaneName() const
{
  return PlaneOf(*this).name;
}

auto
DetectorLayout::Project(const PointType & point) const -> PointType
{
  return ToPoint(PlaneOf(*this).Project(ToVec3(point)));
}

std::vector<double>
DetectorLayout::ProjectFieldOfView() const
{
  const Plane plane = PlaneOf(*this);
  Box         box;
  for (const Vec3 & corner : CornersOf(m_FieldOfView))
  {
    box.Include(plane.Project(corner));
  }
  std::vector<double> bounds = box.Bounds();
  bounds.resize(m_FieldOfView.empty() ? 0 : 4);
  return bounds;
}

DetectorGeometry::Pointer
DetectorLayout::MakeGeometry(unsigned int dimension) const
{
  dimension = dimension != 0 ? dimension : GetNaturalDimension();
  std::vector<PointType> positions = m_Positions;
  if (dimension == 2)
  {
    const Plane plane = PlaneOf(*this);
    for (PointType & position : positions)
    {
      position = ToPoint(plane.Project(ToVec3(position)));
    }
  }
  auto geometry = DetectorGeometry::New();
  geometry->SetPositions(positions, dimension);
  geometry->SetFieldOfView(dimension == 2 ? ProjectFieldOfView() : m_FieldOfView);
  return geometry;
}

void
DetectorLayout::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Positions: " << m_Positions.size() << '\n';
  os << indent << "FieldOfView: " << m_FieldOfView.size() << " bounds\n";
}
} // namespace itk
