#include "itkBasisAnalysis.h"

#include "basis/Approximation.h"
#include "core/Refuse.h"
#include "itk/Plan.h"
#include "itkKaiserBesselBasis.h"

namespace itk
{
using namespace pat;

struct BasisAnalysis::Cache
{
  ModifiedTimeType stamp;
  Stencil          stencil;
  Interval         bounds;
};

auto
BasisAnalysis::Current() const -> const Cache &
{
  const ModifiedTimeType stamp = std::max(Stamp(this), Stamp(m_Basis));
  if (!m_Cache || m_Cache->stamp != stamp)
  {
    const Stencil stencil = GramStencil(BasisOf(m_Basis, m_Dimension));
    m_Cache = std::make_shared<const Cache>(
      Cache{ stamp, stencil, SymbolRange(stencil, m_Dimension, m_Dimension == 2 ? 720 : 120) });
  }
  return *m_Cache;
}

double
BasisAnalysis::GetGramEntry(int x, int y, int z) const
{
  const Stencil & stencil = Current().stencil;
  const auto      tap = std::find_if(stencil.begin(), stencil.end(), [&](const Tap & t) {
    return t.shift == Shift{ x, y, z };
  });
  return tap != stencil.end() ? tap->weight : 0.0;
}

int
BasisAnalysis::GetGramReach() const
{
  return static_cast<int>(Reach(Current().stencil));
}

double
BasisAnalysis::GetSymbol(double x, double y, double z) const
{
  double sum = 0.0;
  for (const auto & [shift, weight] : Current().stencil)
  {
    sum += weight * std::cos(Dot(ToVec3(shift), { x, y, z }));
  }
  return sum;
}

double
BasisAnalysis::GetLowerRieszBound() const
{
  return Current().bounds.low > 1e-14 * Current().bounds.high ? Current().bounds.low : 0.0;
}

double
BasisAnalysis::GetUpperRieszBound() const
{
  return Current().bounds.high;
}

bool
BasisAnalysis::IsRieszBasis() const
{
  return AreRieszBounds(Current().bounds);
}

double
BasisAnalysis::GetPartitionOfUnityDefect() const
{
  return PartitionOfUnityDefect(BasisOf(m_Basis, m_Dimension));
}

double
BasisAnalysis::GetErrorKernel(double x, double y, double z) const
{
  return ErrorKernel(BasisOf(m_Basis, m_Dimension), { x, y, z });
}

double
BasisAnalysis::GetSaturationErrorAtShift(double shift) const
{
  Basis generator = BasisOf(m_Basis, m_Dimension);
  generator.shift = shift;
  RequireModestReach(generator);
  return ErrorKernel(generator, {});
}

double
BasisAnalysis::GetSaturationErrorAtTaper(double taper) const
{
  const auto variant = KaiserBesselBasis::New();
  if (const auto * given = dynamic_cast<const KaiserBesselBasis *>(m_Basis.GetPointer()))
  {
    variant->SetParameters(given->GetOrder(), taper, given->GetSupportRadius());
    variant->SetShift(given->GetShift());
  }
  else if (m_Basis)
  {
    Refuse("Only a Kaiser-Bessel basis has a taper gamma. Search for the best shift instead.");
  }
  variant->SetTaper(taper);
  return ErrorKernel(BasisOf(variant, m_Dimension), {});
}

double
BasisAnalysis::FindBestShift(double low, double high) const
{
  return Minimize([this](double shift) { return GetSaturationErrorAtShift(shift); }, low, high);
}

double
BasisAnalysis::FindBestTaper(double low, double high) const
{
  return Minimize([this](double taper) { return GetSaturationErrorAtTaper(taper); }, low, high);
}

void
BasisAnalysis::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  os << indent << "Basis: " << m_Basis.GetPointer() << '\n' << indent << "Dimension: " << m_Dimension << '\n';
}
} // namespace itk
