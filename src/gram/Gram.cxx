#include "gram/Gram.h"

#include "core/Refuse.h"
#include "gram/PeriodicFilter.h"

#include <algorithm>
#include <map>

namespace itk::pat
{
namespace
{
bool
InverseFades(const Gram & gram)
{
  // Both bounds lie just beyond the wide Kaiser-Bessel bases: 62 for each axis in 2D, and 35 in 3D.
  constexpr double MostRatioPerAxis = 70.0;
  constexpr double MostRatio = 5e4; // floats give the symbol's least value to a percent
  if (gram.bounds.high > std::min(std::pow(MostRatioPerAxis, gram.dimension), MostRatio) * gram.bounds.low)
  {
    return false;
  }
  // A symbol that nearly vanishes in a narrow valley, as the paper's does, has an inverse that rings far and wide.
  constexpr std::size_t     Far = 12;
  constexpr double          MostLeft = 8e-3; // they leave 6e-3 and 5e-3
  PeriodicFilter<double>    box(gram.dimension, { 2 * Far + 8, 2 * Far + 8, 2 * Far + 8 });
  const std::vector<double> inverse = Reciprocal(box.Symbol(gram.stencil, {}), gram.bounds.low);
  const double              impulse = 1.0;
  box.Load(&impulse, { 1, 1, 1 }, {});
  box.Apply(inverse, {});
  double left = 0.0;
  ForEachIndex({ 1, box.Size()[1], box.Size()[2] }, [&](const Extent & at, std::size_t) {
    left = std::max({ left, std::abs(box.Row(at[1], at[2])[Far]), std::abs(box.Row(at[1], at[2])[Far + 1]) });
  });
  return left < MostLeft * box.Row(0, 0)[0];
}
} // namespace

Stencil
GramStencil(const Basis & basis)
{
  // Each value is computed once: for a pair of opposite shifts, or for a distance if the generator is radial.
  std::map<Shift, double> known;
  return MakeStencil(AlongAxes(basis.dimension, Ceil(2.0 * basis.support / basis.shift) - 1), [&](const Shift & n) {
    const Shift key = basis.spectrum ? Shift{ n[0] * n[0] + n[1] * n[1] + n[2] * n[2], 0, 0 }
                                     : std::max(n, Shift{ -n[0], -n[1], -n[2] });
    const auto [entry, isNew] = known.try_emplace(key);
    if (isNew)
    {
      entry->second = basis.overlap(basis.shift * ToVec3(n));
    }
    return entry->second;
  });
}

Interval
SymbolRange(const Stencil & stencil, unsigned dimension, std::size_t samples)
{
  const auto symbol = PeriodicFilter<double>(dimension, { samples, samples, samples }).Symbol(stencil, {});
  const auto [least, greatest] = std::minmax_element(symbol.begin(), symbol.end());
  return { *least, *greatest };
}

Gram::Gram(const Basis & basis)
  : dimension(basis.dimension)
  , stencil(GramStencil(basis))
{
  // 60 samples include the frequencies where splines at the shifts 1/2 to 1/6 have their zeros.
  bounds = SymbolRange(stencil, dimension, 60);
  if (!AreRieszBounds(bounds))
  {
    Refuse("At the shift s = ",
           basis.shift,
           " this generator gives no Riesz basis: the bounds are ",
           std::max(bounds.low, 0.0),
           " and ",
           bounds.high,
           ", so its translates are linearly dependent, or nearly so. Use a larger shift, such as 1, or a narrower "
           "generator.");
  }
  inverseFades = IsWellConditioned() || InverseFades(*this);
}

bool
Gram::IsWellConditioned() const
{
  // The ratio of the bounds grows about as a power of the dimension; the default basis has 10 to 14 for each axis.
  return bounds.high < std::pow(15.0, dimension) * bounds.low;
}
} // namespace itk::pat
