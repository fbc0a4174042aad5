#include "itk/Phantoms.h"

#include "itk/Convert.h"

namespace itk
{
using namespace pat;

std::vector<Shape>
pat::ShapesOf(const AnalyticPhantom & phantom)
{
  std::vector<Shape> shapes;
  for (const auto & [gaussian, center, size, amplitude] : phantom.GetSources())
  {
    shapes.push_back({ gaussian, ToVec3(center), size, amplitude });
  }
  return shapes;
}

} // namespace itk
