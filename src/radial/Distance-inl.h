// Highway includes this once for each target; the guard toggles between them.
#if defined(itkPhotoacousticDistance_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef itkPhotoacousticDistance_inl_h
#    undef itkPhotoacousticDistance_inl_h
#  else
#    define itkPhotoacousticDistance_inl_h
#  endif

#  include "radial/Kernels.h"

#  include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace itk::pat::HWY_NAMESPACE
{
namespace hn = hwy::HWY_NAMESPACE;

// Scalable vectors cannot be stored in arrays, so those targets use 128 bits.
using FloatTag = hn::CappedTag<float, HWY_HAVE_SCALABLE ? 4 : 16>;
using IndexTag = hn::RebindToSigned<FloatTag>;
using Floats = hn::Vec<FloatTag>;
constexpr std::size_t Width = hn::MaxLanes(FloatTag());

inline float
PixelCoordinate(const Block & block, unsigned axis, std::size_t index)
{
  return static_cast<float>(static_cast<double>(index) * block.spacing[axis]);
}

inline float
DetectorCoordinate(const Block & block, unsigned axis, const KernelDetector & detector)
{
  return static_cast<float>(detector.position[axis] - static_cast<double>(block.first[axis]) * block.spacing[axis]);
}

/** dy^2 + dz^2, kept off zero for the reciprocal root. */
HWY_INLINE Floats
RowSquare(Floats dy, Floats dz)
{
  return hn::MulAdd(dy, dy, hn::MulAdd(dz, dz, hn::Set(FloatTag(), 1e-12F)));
}

/** sqrt(square) - offset. AVX-512's square root is slow, and its reciprocal root has 14 bits before Newton's step. */
template <bool VAllBits = true>
HWY_INLINE Floats
RootLess(Floats square, Floats offset)
{
  const FloatTag d;
  if constexpr (Width == 16)
  {
    const Floats inverse = hn::ApproximateReciprocalSqrt(square);
    const Floats half = hn::Mul(hn::Mul(square, hn::Set(d, 0.5F)), inverse);
    return VAllBits ? hn::MulSub(half, hn::NegMulAdd(hn::Mul(square, inverse), inverse, hn::Set(d, 3.0F)), offset)
                    : hn::MulSub(square, inverse, offset);
  }
  return hn::Sub(hn::Sqrt(square), offset);
}

/** Pins a pointer or an index in a register, here and as it is. Else GCC moves loads, and folds a loop's pointers into
 * one index, for which Intel's processors split instructions in two. */
template <typename TValue>
HWY_INLINE TValue
Opaque(TValue value)
{
#  ifdef __GNUC__
  asm volatile("" : "+r"(value));
#  endif
  return value;
}

/** A number below 2^22 in size, rounded to the nearest whole one by adding a large constant. That leaves the integer in
 * the float's low bits at the cost of one addition; Highway's conversions take five operations, to guard against
 * overflow. */
struct Rounded
{
  static constexpr float Shift = 0x1.8p23F;

  HWY_INLINE static Floats
  Shifted(Floats x)
  {
    return hn::Add(x, hn::Set(FloatTag(), Shift));
  }

  HWY_INLINE static Floats
  AsFloats(Floats shifted)
  {
    return hn::Sub(shifted, hn::Set(FloatTag(), Shift));
  }

  HWY_INLINE static hn::Vec<IndexTag>
  AsIntegers(Floats shifted)
  {
    return hn::Sub(hn::BitCast(IndexTag(), shifted), hn::BitCast(IndexTag(), hn::Set(FloatTag(), Shift)));
  }

  /** The same for a lane's number. The permutes of AVX2 and AVX-512 read only the low bits anyway. */
  HWY_INLINE static hn::Vec<IndexTag>
  AsLanes(Floats shifted)
  {
    return HWY_ARCH_X86 && Width >= 8 && !HWY_IS_DEBUG_BUILD ? hn::BitCast(IndexTag(), shifted) : AsIntegers(shifted);
  }
};
} // namespace itk::pat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
