#include "itkShiftInvariantBasis.h"

#include "core/Refuse.h"
#include "itk/Convert.h"
#include "itk/Views.h"

namespace itk
{
using namespace pat;

double
ShiftInvariantBasis::EvaluateSpectrum(double wavenumber, unsigned int dimension) const
{
  if (!IsRadial())
  {
    Refuse("Only a radial generator has a spectrum that depends on the wavenumber alone.");
  }
  return RadialSpectrum(BasisOf(this, dimension), wavenumber);
}

double
ShiftInvariantBasis::EvaluateOverlap(const VectorType & offset, unsigned int dimension) const
{
  const Basis generator = BasisOf(this, dimension);
  return IsRadial() ? RadialOverlap(generator, offset.GetNorm()) : BoxOverlap(generator, ToVec3(offset));
}

void
ShiftInvariantBasis::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Shift: " << m_Shift << '\n' << indent << "SupportRadius: " << GetSupportRadius() << '\n';
}
} // namespace itk
