#include "itk/Bases.h"

#include "core/Refuse.h"
#include "itk/Convert.h"
#include "itkKaiserBesselBasis.h"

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

} // namespace itk
