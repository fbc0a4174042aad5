// ITK images over a command's grids and buffers, whose dimension is known only when it runs.
#pragma once

#include "itkPhotoacousticImageAccess.h"

namespace itk::pat
{
using Traces = Image<float, 2>;

/** An image on a grid. It borrows `pixels`; without them it serves only as a reference. */
template <unsigned int VDimension>
typename Image<float, VDimension>::Pointer
ImageOn(const Grid & grid, const float * pixels = nullptr)
{
  auto image = Image<float, VDimension>::New();
  SetGrid(*image, grid);
  if (pixels != nullptr)
  {
    image->SetRegions(image->GetLargestPossibleRegion());
    image->GetPixelContainer()->SetImportPointer(const_cast<float *>(pixels), Count(grid.size));
  }
  return image;
}

/** Calls a generic function with the dimension as a compile-time constant. */
template <typename TFunction>
auto
WithDimension(unsigned dimension, const TFunction & function)
{
  if (dimension == 2)
  {
    return function(std::integral_constant<unsigned, 2>());
  }
  return function(std::integral_constant<unsigned, 3>());
}
} // namespace itk::pat
