// Highway includes this once for each target; the guard toggles between them.
#if defined(itkPhotoacousticPaths_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef itkPhotoacousticPaths_inl_h
#    undef itkPhotoacousticPaths_inl_h
#  else
#    define itkPhotoacousticPaths_inl_h
#  endif

#  include "radial/Distance-inl.h"

// The length of a path through a medium. The backprojection and the splat both interpolate a delay along z, then x,
// then y, by these functions, so that they round alike.

HWY_BEFORE_NAMESPACE();
namespace itk::pat::HWY_NAMESPACE
{
/** Where a pixel lies between the nodes along one axis. */
struct Between
{
  Between(const Paths & paths, const Block & block, unsigned axis, std::size_t index)
  {
    const std::size_t pixel = paths.offset[axis] + block.first[axis] + index;
    const std::size_t cell = paths.delays != nullptr ? paths.delays->cell[axis] : MostCell;
    node = pixel / cell;
    share = static_cast<float>(pixel % cell) / static_cast<float>(cell);
  }

  std::size_t node;
  float       share; /**< Of the next node. */
};

/** The distance in a table's values from a node to the one in the next slice; 0 if there is only one slice. */
inline std::size_t
SliceStride(const DelayTable & table)
{
  return table.nodes[2] > 1 ? table.nodes[0] * table.nodes[1] * PanelWidth : 0;
}

HWY_INLINE Floats
Blend(Floats from, Floats to, Floats share)
{
  return hn::MulAdd(share, hn::Sub(to, from), from);
}

/** The entry of a table that a path falls in, as Rounded::Shifted() has it, and the w within that entry. */
struct Arrival
{
  Floats entry;
  Floats w;
};

/** For a path of a given squared length. */
HWY_INLINE Arrival
ArrivalAt(Floats square)
{
  const Floats entry = Rounded::Shifted(RootLess(square, hn::Set(FloatTag(), 0.5F)));
  return { entry, hn::NegMulAdd(Rounded::AsFloats(entry), Rounded::AsFloats(entry), square) };
}

HWY_INLINE Arrival
ArrivalAfter(Floats distance, Floats delay)
{
  const FloatTag d;
  // Beside a detector, the interpolated delay of a fast medium may exceed the distance.
  const Floats length = hn::Max(hn::Add(distance, delay), hn::Zero(d));
  const Floats entry = Rounded::Shifted(hn::Sub(length, hn::Set(d, 0.5F)));
  return { entry, hn::NegMulAdd(Rounded::AsFloats(entry), Rounded::AsFloats(entry), hn::Mul(length, length)) };
}
} // namespace itk::pat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
