#include "itkImageSimilarityCalculator.h"

#include "core/Finite.h"
#include "core/Grids.h"
#include "core/Metrics.h"
#include "core/Refuse.h"

namespace itk::pat
{
namespace
{
/** Formats that store a grid in single precision, or as short text, round it by less than these shares of a pixel. */
constexpr double SameStep = 1e-4;
constexpr double SameOrigin = 1e-2;

bool
Agree(const Grid & grid, const Grid & reference)
{
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    const double pixel = reference.spacing[axis];
    const double stepsDiffer = Norm(grid.spacing[axis] * grid.axes[axis] - pixel * reference.axes[axis]);
    const double originsDiffer = std::abs(reference.Local(grid.origin)[axis]);
    if (grid.size[axis] > 1 && (stepsDiffer > SameStep * pixel || originsDiffer > SameOrigin * pixel))
    {
      return false;
    }
  }
  return true;
}
} // namespace

Similarity
ComputeSimilarity(const Grid & grid, const float * image, const Grid & referenceGrid, const float * reference)
{
  if (grid.size != referenceGrid.size || Count(grid.size) == 0)
  {
    Refuse("The image has ",
           SizeText(grid),
           " pixels in memory, and the reference ",
           SizeText(referenceGrid),
           ". Update both, on the same grid.");
  }
  RequireFiniteImage(image, grid.size, {});
  RequireFiniteImage(reference, grid.size, {});
  Similarity similarity = Compare(image, reference, grid.size);
  similarity.gridsAgree = Agree(grid, referenceGrid);
  return similarity;
}
} // namespace itk::pat
