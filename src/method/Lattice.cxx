#include "method/Lattice.h"

#include "core/Refuse.h"

namespace itk::pat
{
Mask
ChooseLatticePoints(Lattice choice, const Surface & surface, const Basis & basis, const Grid & lattice)
{
  if (choice == Lattice::Box)
  {
    return {};
  }
  if (surface.shape != SurfaceShape::Round)
  {
    Refuse("The lattice choice '", choice, "' needs detectors on a circle or sphere. Use 'box'.");
  }
  const Ball   ball{ surface.ball.center, surface.ball.radius * (1.0 - 1e-9) }; // the ball is open
  const double reach = choice == Lattice::Supports ? basis.support * LatticeStep(lattice) / basis.shift : 0.0;
  Mask         mask = PointsWithin(lattice, Ball{ ball.center, ball.radius + (basis.spectrum ? reach : 0.0) });
  if (reach > 0.0 && !basis.spectrum)
  {
    Grid cube = lattice;
    cube.size = { 2, 2, lattice.dimension == 3 ? 2U : 1U };
    cube.spacing = { 2.0 * reach, 2.0 * reach, 2.0 * reach };
    cube.origin = cube.origin - CenterOf(cube);
    ForEachIndex(lattice.size, [&](const Extent & index, std::size_t i) {
      mask[i] = DistanceRange(cube, ball.center - lattice.Point(ToVec3(index))).low < ball.radius ? 1 : 0;
    });
  }
  if (std::count(mask.begin(), mask.end(), 1) == 0)
  {
    Refuse("No lattice point lies inside the detectors. Check the grid's center and spacing.");
  }
  return mask;
}

Grid
LatticeAround(const Grid & grid, std::size_t margin)
{
  Grid         lattice = grid;
  const double step = SpacingRange(grid).low;
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    lattice.size[axis] = Ceil(static_cast<double>(grid.size[axis] - 1) * grid.spacing[axis] / step - 1e-3) + 1;
    lattice.spacing[axis] = step;
  }
  return Padded(lattice, margin);
}
} // namespace itk::pat
