#include "itkKaiserBesselBasis.h"

#include "basis/KaiserBessel.h"
#include "itk/Convert.h"

namespace itk
{
using namespace pat;

KaiserBesselBasis::KaiserBesselBasis()
  : m_Function(std::make_shared<const KaiserBessel>(m_Order, m_Taper, m_SupportRadius))
{}

auto
KaiserBesselBasis::NewDefault(unsigned int dimension) -> Pointer
{
  Pointer basis = New();
  if (dimension == 3)
  {
    basis->SetTaper(10.4);
  }
  return basis;
}

auto
KaiserBesselBasis::NewWide(unsigned int dimension) -> Pointer
{
  Pointer basis = New();
  basis->SetParameters(2, dimension == 3 ? 14.0 : 17.4, dimension == 3 ? 2.5 : 3.0);
  return basis;
}

void
KaiserBesselBasis::SetParameters(unsigned int order, double taper, double supportRadius)
{
  if (order != m_Order || taper != m_Taper || supportRadius != m_SupportRadius)
  {
    m_Function = std::make_shared<const KaiserBessel>(order, taper, supportRadius);
    m_Order = order;
    m_Taper = taper;
    m_SupportRadius = supportRadius;
    this->Modified();
  }
}

double
KaiserBesselBasis::Evaluate(const PointType & point, unsigned int) const
{
  return m_Function->Value(Dot(ToVec3(point), ToVec3(point)));
}

double
KaiserBesselBasis::EvaluateSpectrum(double wavenumber, unsigned int dimension) const
{
  return m_Function->Spectrum(wavenumber, dimension);
}

void
KaiserBesselBasis::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Order: " << m_Order << '\n' << indent << "Taper: " << m_Taper << '\n';
}
} // namespace itk
