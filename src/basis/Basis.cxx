#include "basis/Basis.h"

#include "core/Grids.h"
#include "core/Refuse.h"

#include <algorithm>

namespace itk::pat
{
double
RadialSpectrum(const Basis & basis, double wavenumber)
{
  double sum = 0.0;
  for (const auto & [r, weight] : GaussLegendre(12, 0.0, basis.support, 8 + Ceil(wavenumber * basis.support / 8.0)))
  {
    const double phase = wavenumber * r;
    const double wave =
      basis.dimension == 2 ? BesselJ0(phase) : std::sqrt(2.0 / Pi) * r * (phase == 0.0 ? 1.0 : std::sin(phase) / phase);
    sum += weight * basis.value({ r, 0, 0 }) * wave * r;
  }
  return sum;
}

double
RadialOverlap(const Basis & basis, double distance)
{
  const double a = basis.support;
  if (distance >= 2.0 * a)
  {
    return 0.0;
  }
  // Over one half of the lens that the two supports share; x = a cos(angle) takes the root out of its outline.
  static const Quadrature unit = GaussLegendre(24, 0.0, 1.0);
  const double            widest = std::acos(0.5 * distance / a);
  double                  sum = 0.0;
  for (const auto & [along, alongWeight] : unit)
  {
    const double x = a * std::cos(along * widest);
    const double height = a * std::sin(along * widest);
    for (const auto & [across, acrossWeight] : unit)
    {
      const double y = across * height;
      const double measure = alongWeight * acrossWeight * height * height * (basis.dimension == 2 ? 2.0 : 2.0 * Pi * y);
      sum += measure * basis.value({ x, y, 0 }) * basis.value({ x - distance, y, 0 });
    }
  }
  return 2.0 * widest * sum;
}

double
BoxOverlap(const Basis & basis, const Vec3 & offset)
{
  std::array<Quadrature, 3> rules{ { {}, {}, { { 0.0, 1.0 } } } };
  for (unsigned axis = 0; axis < basis.dimension; ++axis)
  {
    const double low = std::max(offset[axis], 0.0) - basis.support;
    const double high = std::min(offset[axis], 0.0) + basis.support;
    if (high <= low)
    {
      return 0.0;
    }
    rules[axis] = GaussLegendre(4, low, high, basis.dimension == 2 ? 48 : 12);
  }
  double sum = 0.0;
  ForEachIndex({ rules[0].size(), rules[1].size(), rules[2].size() }, [&](const Extent & i, std::size_t) {
    const Vec3 x{ rules[0][i[0]].x, rules[1][i[1]].x, rules[2][i[2]].x };
    sum +=
      rules[0][i[0]].weight * rules[1][i[1]].weight * rules[2][i[2]].weight * basis.value(x) * basis.value(x - offset);
  });
  return sum;
}

void
RequireModestReach(const Basis & basis)
{
  RequirePositive(basis.shift, "The basis's shift s");
  RequirePositive(basis.support, "The generator's support radius");
  if (const double reach = basis.support / basis.shift; reach > 12.0 || reach < 0.1)
  {
    Refuse("The generator reaches ",
           reach,
           " lattice steps from its centre, but must reach 0.1 to 12. Bring the shift s nearer to its support radius.");
  }
}

double
LatticeStep(const Grid & lattice)
{
  const auto [least, greatest] = SpacingRange(lattice);
  if (greatest > least * (1.0 + 1e-6))
  {
    Refuse("A lattice of coefficients needs the same spacing on every axis, but has spacings from ",
           least,
           " to ",
           greatest,
           " mm.");
  }
  return least;
}
} // namespace itk::pat
