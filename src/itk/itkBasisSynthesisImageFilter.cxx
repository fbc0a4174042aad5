#include "itkBasisSynthesisImageFilter.h"

#include "basis/Synthesis.h"
#include "itk/Views.h"

namespace itk::pat
{
std::array<Vec3, 2>
CoefficientsReaching(const ShiftInvariantBasis * basis, const Grid & lattice, const Grid & grid)
{
  RequireRectangular(lattice);
  LatticeStep(lattice);
  return IndicesReaching(BasisOf(basis, lattice.dimension), lattice, grid);
}

void
ComputeSynthesis(const ShiftInvariantBasis * basis,
                 const Grid &                lattice,
                 const float *               coefficients,
                 const Grid &                grid,
                 float *                     image,
                 const Host &                host)
{
  Synthesize(BasisOf(basis, lattice.dimension), lattice, coefficients, grid, image, WorkersOf(host));
}
} // namespace itk::pat
