#ifndef itkPhotoacousticStackAccess_h
#define itkPhotoacousticStackAccess_h

#include "itkPhotoacousticImageAccess.h"

#include <algorithm>
#include <numeric>

/** Stacks: images whose first `own` axes hold one slice, a sinogram or an image, and whose other axes count those.
 * Private, as is all of itk::pat. */
namespace itk::pat
{
template <unsigned int VDimension>
std::size_t
CountSlices(const ImageRegion<VDimension> & region, unsigned int own)
{
  std::size_t count = 1;
  for (unsigned int axis = own; axis < VDimension; ++axis)
  {
    count *= region.GetSize(axis);
  }
  return count;
}

/** The n-th slice of a region, in memory order. */
template <unsigned int VDimension>
ImageRegion<VDimension>
Slice(ImageRegion<VDimension> region, unsigned int own, std::size_t n)
{
  for (unsigned int axis = own; axis < VDimension; ++axis)
  {
    region.SetIndex(axis, region.GetIndex(axis) + static_cast<IndexValueType>(n % region.GetSize(axis)));
    n /= region.GetSize(axis);
    region.SetSize(axis, 1);
  }
  return region;
}

/** The inverse of Slice(). */
template <unsigned int VDimension>
std::size_t
SliceNumber(const ImageRegion<VDimension> & region, const ImageRegion<VDimension> & slice, unsigned int own)
{
  std::size_t n = 0;
  for (unsigned int axis = VDimension; axis-- > own;)
  {
    n = n * region.GetSize(axis) + static_cast<std::size_t>(slice.GetIndex(axis) - region.GetIndex(axis));
  }
  return n;
}

/** Up to `most` slices from the n-th on that make a box, and at least one: whole rows of the first axis that counts
 * slices, or a part of one row. */
template <unsigned int VDimension>
ImageRegion<VDimension>
PieceFrom(const ImageRegion<VDimension> & region, unsigned int own, std::size_t n, std::size_t most)
{
  ImageRegion<VDimension> piece = Slice(region, own, n);
  for (unsigned int axis = own; axis < VDimension; ++axis)
  {
    const std::size_t left = region.GetUpperIndex()[axis] + 1 - piece.GetIndex(axis);
    piece.SetSize(axis, std::clamp<std::size_t>(most, 1, left));
    most = left == region.GetSize(axis) ? most / left : 0;
  }
  return piece;
}

/** The lengths of the axes that count slices, the slowest first: those stated, if they fit. None for a single slice. */
template <unsigned int VDimension>
std::vector<std::size_t>
ShapeOfStack(const ImageRegion<VDimension> & region, unsigned int own, const std::vector<std::size_t> & stated)
{
  const std::size_t count = CountSlices(region, own);
  if (std::accumulate(stated.begin(), stated.end(), std::size_t{ 1 }, std::multiplies()) == count)
  {
    return stated;
  }
  return { region.GetSize().rbegin(), region.GetSize().rend() - (count == 1 ? VDimension : own) };
}

template <unsigned int VDimension>
void
RequestWholeSlices(ImageBase<VDimension> & stack, unsigned int own)
{
  ImageRegion<VDimension> region = stack.GetRequestedRegion();
  for (unsigned int axis = 0; axis < own; ++axis)
  {
    region.SetIndex(axis, stack.GetLargestPossibleRegion().GetIndex(axis));
    region.SetSize(axis, stack.GetLargestPossibleRegion().GetSize(axis));
  }
  stack.SetRequestedRegion(region);
}

/** Gives `count` axes of one image, from `to` on, the extent, spacing and origin of another's, from `from` on. */
template <unsigned int VFrom, unsigned int VTo>
void
CopyAxes(const ImageBase<VFrom> & source,
         unsigned int             from,
         ImageBase<VTo> &         target,
         unsigned int             to,
         unsigned int             count)
{
  auto region = target.GetLargestPossibleRegion();
  auto spacing = target.GetSpacing();
  auto origin = target.GetOrigin();
  for (unsigned int n = 0; n < count; ++n)
  {
    region.SetIndex(to + n, source.GetLargestPossibleRegion().GetIndex(from + n));
    region.SetSize(to + n, source.GetLargestPossibleRegion().GetSize(from + n));
    spacing[to + n] = source.GetSpacing()[from + n];
    origin[to + n] = source.GetOrigin()[from + n];
  }
  target.SetLargestPossibleRegion(region);
  target.SetSpacing(spacing);
  target.SetOrigin(origin);
}

/** The same, with their directions, for the axes of a slice: from a slice to a stack, or back. */
template <unsigned int VFrom, unsigned int VTo>
void
CopyLeadingAxes(const ImageBase<VFrom> & source, ImageBase<VTo> & target)
{
  constexpr unsigned int Own = std::min(VFrom, VTo);
  CopyAxes(source, 0, target, 0, Own);
  auto direction = target.GetDirection();
  for (unsigned int row = 0; row < Own; ++row)
  {
    for (unsigned int axis = 0; axis < Own; ++axis)
    {
      direction(row, axis) = source.GetDirection()(row, axis);
    }
  }
  target.SetDirection(direction);
}

/** The grid of a stack's first VOwn axes. */
template <unsigned int VOwn, unsigned int VDimension>
Grid
GridOfSlice(const ImageBase<VDimension> & stack)
{
  const auto slice = ImageBase<VOwn>::New();
  CopyLeadingAxes(stack, *slice);
  return GridOf(*slice);
}
} // namespace itk::pat

#endif
