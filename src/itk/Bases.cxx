#include "itk/Bases.h"

#include "basis/KaiserBessel.h"
#include "core/Refuse.h"
#include "itk/Convert.h"
#include "itkKaiserBesselBasis.h"
#include "itkLinearBasis.h"
#include "itkPixelBasis.h"

#include <mutex>

namespace itk
{
using namespace pat;

Basis
pat::BasisOf(const ShiftInvariantBasis * basis, unsigned dimension)
{
  const ShiftInvariantBasis::ConstPointer kept =
    basis != nullptr ? ShiftInvariantBasis::ConstPointer(basis)
                     : ShiftInvariantBasis::ConstPointer(KaiserBesselBasis::NewDefault(dimension));
  if (dimension != 2 && dimension != 3)
  {
    Refuse("A basis has the dimension 2 or 3, not ", dimension, ".");
  }
  Basis generator{ dimension,
                   kept->GetShift(),
                   kept->GetSupportRadius(),
                   [kept, dimension](const Vec3 & x) { return kept->Evaluate(ToPoint(x), dimension); },
                   [kept, dimension](const Vec3 & offset) {
                     return kept->EvaluateOverlap(ToVector(offset), dimension);
                   },
                   nullptr };
  RequireModestReach(generator);
  if (kept->IsRadial())
  {
    generator.spectrum = [kept, dimension](double k) { return kept->EvaluateSpectrum(k, dimension); };
  }
  return generator;
}

std::shared_ptr<const Gram>
pat::GramOf(const ShiftInvariantBasis * basis, unsigned dimension)
{
  static std::mutex                  lock;
  static std::shared_ptr<const Gram> last;
  static ModifiedTimeType            lastStamp = 0;
  const std::lock_guard<std::mutex>  guard(lock);
  if (!last || last->dimension != dimension || lastStamp != Stamp(basis))
  {
    last = std::make_shared<const Gram>(BasisOf(basis, dimension));
    lastStamp = Stamp(basis);
  }
  return last;
}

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

namespace
{
using pat::Hat;

// Box, Hat and Cubic are the centred B-splines of degree 0, 1 and 3. The overlap of one with itself is the next.
double
Box(double x)
{
  return x >= -0.5 && x < 0.5 ? 1.0 : 0.0;
}

double
Cubic(double x)
{
  return (std::pow(std::max(2.0 - std::abs(x), 0.0), 3) - 4.0 * std::pow(Hat(x), 3)) / 6.0;
}

double
Product(double (*spline)(double), const FixedArray<double, 3> & x, unsigned int dimension)
{
  return spline(x[0]) * spline(x[1]) * (dimension == 3 ? spline(x[2]) : 1.0);
}
} // namespace

double
PixelBasis::Evaluate(const PointType & point, unsigned int dimension) const
{
  return Product(Box, point, dimension);
}

double
PixelBasis::EvaluateOverlap(const VectorType & offset, unsigned int dimension) const
{
  return Product(Hat, offset, dimension);
}

double
LinearBasis::Evaluate(const PointType & point, unsigned int dimension) const
{
  return Product(Hat, point, dimension);
}

double
LinearBasis::EvaluateOverlap(const VectorType & offset, unsigned int dimension) const
{
  return Product(Cubic, offset, dimension);
}
} // namespace itk
