#include "itkVesselPhantom.h"

#include "itk/Convert.h"
#include "itkPhotoacousticImageAccess.h"
#include "phantom/Shapes.h"

namespace itk
{
using namespace pat;

namespace
{
template <typename TImage>
void
DrawOn(const VesselPhantom & phantom, TImage & image)
{
  RequirePositive(phantom.GetRadius(), "The phantom's radius");
  DrawVessels(ToVec3(phantom.GetCenter()),
              phantom.GetRadius(),
              GridOf(image, image.GetBufferedRegion()),
              image.GetBufferPointer());
  image.Modified();
}
} // namespace

void
VesselPhantom::Draw(Image<float, 2> & image) const
{
  DrawOn(*this, image);
}

void
VesselPhantom::Draw(Image<float, 3> & image) const
{
  DrawOn(*this, image);
}

void
VesselPhantom::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Center: " << m_Center << '\n' << indent << "Radius: " << m_Radius << '\n';
}
} // namespace itk
