#include "itkDetectorLayout.h"

#include "acquisition/DefaultGrid.h"
#include "acquisition/FieldOfView.h"
#include "acquisition/Plane.h"
#include "core/Refuse.h"
#include "itk/Convert.h"
#include "itkPhotoacousticImageAccess.h"
#include "medium/Field.h"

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

/** The volume in a plane through a point. Where the plane misses it, its nearest values stand in. */
Image<float, 2>::Pointer
SliceOf(const Image<float, 3> & volume, const Plane & plane, const Vec3 & through)
{
  constexpr double MostPixels = 1024.0;
  const Grid       grid = GridOf(volume, volume.GetBufferedRegion());
  Box              box;
  ForEachIndex({ 2, 2, 2 }, [&](const Extent & side, std::size_t) {
    const Vec3 corner = ToVec3(Extent{ side[0] * grid.size[0], side[1] * grid.size[1], side[2] * grid.size[2] });
    box.Include(plane.Project(grid.Point(corner - Vec3{ 0.5, 0.5, 0.5 })));
  });
  Grid flat;
  for (unsigned axis = 0; axis < 2; ++axis)
  {
    // As many pixels as the voxels that this axis crosses, so that an aligned slice is copied exactly.
    const double length = box.high[axis] - box.low[axis];
    const double pixels =
      std::clamp(std::round(length * Norm(IndexOf(grid, grid.origin + plane.axes[axis]))), 1.0, MostPixels);
    flat.size[axis] = static_cast<std::size_t>(pixels);
    flat.spacing[axis] = length / pixels;
    flat.origin[axis] = box.low[axis] + 0.5 * flat.spacing[axis];
  }
  auto slice = NewImageOn<2>(flat);
  ForEachIndex(flat.size, [&](const Extent & index, std::size_t n) {
    const Vec3 apart = flat.Point(ToVec3(index)) - plane.Project(through);
    const Vec3 point = through + apart[0] * plane.axes[0] + apart[1] * plane.axes[1];
    double     sum = 0.0;
    ForEachCorner(grid.size, IndexOf(grid, point), [&](std::size_t voxel, double weight) {
      sum += weight * volume.GetBufferPointer()[voxel];
    });
    slice->GetBufferPointer()[n] = static_cast<float>(sum);
  });
  return slice;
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

std::string
DetectorLayout::RepairFieldOfView()
{
  std::vector<double> bounds = m_FieldOfView;
  std::string         warning = RepairBounds(ToVec3s(m_Positions), bounds);
  SetFieldOfView(bounds);
  return warning;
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
  if (const std::optional<Box> view = ViewOf(geometry->GetFieldOfView()))
  {
    geometry->FaceTowards(ToPoint(0.5 * (view->low + view->high)));
  }
  return geometry;
}

AcousticMedium::Pointer
DetectorLayout::MakeMedium(const Image<float, 3> * speeds, unsigned int dimension) const
{
  auto medium = AcousticMedium::New();
  medium->SetSpeedMap(speeds);
  if (speeds != nullptr && (dimension != 0 ? dimension : GetNaturalDimension()) == 2)
  {
    medium->SetSpeedMap(SliceOf(*speeds, PlaneOf(*this), ToVec3(m_Positions.at(0))).GetPointer());
  }
  return medium;
}

void
DetectorLayout::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Positions: " << m_Positions.size() << '\n';
  os << indent << "FieldOfView: " << m_FieldOfView.size() << " bounds\n";
}
} // namespace itk
