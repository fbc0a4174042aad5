#include "itkDefaultGridCalculator.h"

#include "acquisition/DefaultGrid.h"
#include "core/Refuse.h"
#include "itk/Convert.h"
#include "itk/Views.h"
#include "itkPhotoacousticImageAccess.h"

namespace itk
{
using namespace pat;

Grid
pat::DefaultGridOf(const Scene & scene, const GridRequest & request)
{
  const Acquisition acquisition = AcquisitionOf(scene);
  for (unsigned axis = 0; axis < acquisition.surface.dimension; ++axis)
  {
    if (request.spacing)
    {
      RequirePositive((*request.spacing)[axis], "The grid's spacing");
    }
    if (request.size && (*request.size)[axis] == 0)
    {
      Refuse("The grid has no points along axis ", axis, ".");
    }
  }
  return DefaultGrid(acquisition, scene.geometry->GetFieldOfView(), request);
}

void
DefaultGridCalculator::SetSize(const SizeType & size)
{
  SetIfChanged(*this, m_Request.size, std::optional(Extent{ size[0], size[1], size[2] }));
}

void
DefaultGridCalculator::SetSpacing(const SpacingType & spacing)
{
  SetIfChanged(*this, m_Request.spacing, std::optional(ToVec3(spacing)));
}

void
DefaultGridCalculator::SetCenter(const PointType & center)
{
  SetIfChanged(*this, m_Request.center, std::optional(ToVec3(center)));
}

Grid
DefaultGridCalculator::ComputeGrid() const
{
  GridRequest request = m_Request;
  request.mostPoints = m_MaximumSize;
  return DefaultGridOf(this->DescribeScene(), request);
}

void
DefaultGridCalculator::CopyGridTo(ImageBase<2> * image) const
{
  const Grid grid = ComputeGrid();
  if (grid.dimension != 2)
  {
    Refuse("The geometry is 3D, but the image is 2D.");
  }
  SetGrid(*image, grid);
}

void
DefaultGridCalculator::CopyGridTo(ImageBase<3> * image) const
{
  SetGrid(*image, ComputeGrid());
}

void
DefaultGridCalculator::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  const auto print = [&](const char * name, const auto & given) {
    os << indent << name << ": " << (given ? Text((*given)[0], ", ", (*given)[1], ", ", (*given)[2]) : "open") << '\n';
  };
  print("Size", m_Request.size);
  print("Spacing", m_Request.spacing);
  print("Center", m_Request.center);
  os << indent << "MaximumSize: " << m_MaximumSize << '\n';
}
} // namespace itk
