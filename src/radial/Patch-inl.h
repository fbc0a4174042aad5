// Highway includes this once for each target; the guard toggles between them.
#if defined(itkPhotoacousticPatch_inl_h) == defined(HWY_TARGET_TOGGLE)
#  ifdef itkPhotoacousticPatch_inl_h
#    undef itkPhotoacousticPatch_inl_h
#  else
#    define itkPhotoacousticPatch_inl_h
#  endif

#  include "radial/Distance-inl.h"

#  include <cstring>

// The backprojection's innermost step. A vector holds a tile of pixels, and a few tiles make a patch. The distances
// from a patch to one detector span a short window of the table, so a load and a register permute stand in for a
// gather.

HWY_BEFORE_NAMESPACE();
namespace itk::pat::HWY_NAMESPACE
{
constexpr std::size_t TileWidth = Width >= 8 ? 4 : (Width == 4 ? 2 : 1);
constexpr std::size_t TileHeight = Width / TileWidth;
constexpr std::size_t LongestSide = 64;

/** How a pixel finds its table entry. A piece of the table is a polynomial in the squared distance, which is exact, so
 * the distance only picks the piece. Neighbouring pieces join smoothly: off by e, it makes an error of order e^2. */
enum class Lookup
{
  Gather,    /**< The patch does not fit a window. */
  Root,      /**< By a square root. */
  Polynomial /**< By the root's Taylor polynomial about the patch's middle, to within PolynomialError. */
};
constexpr double PolynomialError = 0.02;

/** VSide x VSide tiles in each of VSlices slices. Its window fills VSide registers. */
template <std::size_t VSide, std::size_t VSlices>
struct Patch
{
  static constexpr std::size_t Side = VSide;
  static constexpr std::size_t Slices = VSlices;
  static constexpr std::size_t Rows = Side * Slices;
  static constexpr std::size_t Tiles = Side * Rows;
  static constexpr Extent      Size{ Side * TileWidth, Side * TileHeight, Slices };
  static constexpr std::size_t WindowLength = Side * Width;

  /** The patches of a block keep each of their constants in an array of this length. */
  static constexpr std::size_t Plane = BlockPixels / (Tiles * Width) + Width;
  enum Constant : std::size_t
  {
    FirstEntry = 0,
    Shift = Plane,
    RootConstant = 2 * Plane,
    RootLinear = 3 * Plane,
    RootQuadratic = 4 * Plane,
    End = 5 * Plane
  };

  /** The distance between the three coefficients of an entry, in the copy that windows are loaded from. It holds the
   * radii of a block at up to three table steps a pixel, and is no multiple of the cache's 4096 bytes. */
  static constexpr Offset Stride = 560;

  /** The distance from a row's dy^2 + dz^2 to its share of the height n . (x - z). */
  static constexpr std::size_t Heights = 2 * LongestSide * TileWidth;

  static Vec3
  MiddleToCorner(const Vec3 & spacing)
  {
    return 0.5 * Vec3((Size[0] - 1.0) * spacing[0], (Size[1] - 1.0) * spacing[1], (Size[2] - 1.0) * spacing[2]);
  }

  /** The same as a length, with room for the errors of a lookup. */
  static double
  HalfSpan(const Vec3 & spacing)
  {
    return Norm(MiddleToCorner(spacing)) + 0.1;
  }

  static bool
  FitsAWindow(const Vec3 & spacing)
  {
    return 2.0 * HalfSpan(spacing) + 1.0 <= WindowLength;
  }

  /** From this distance on the polynomial serves. Its remainder is offset^3 / 2 r^2, about a point up to 4/3 steps off
   * the middle. */
  static double
  Far(const Vec3 & spacing)
  {
    return std::sqrt(std::pow(HalfSpan(spacing) + 4.0 / 3.0, 3) / (2.0 * PolynomialError));
  }

  /** Finds the constants of Width patches from the squared distances to their middles: the entry that holds the least
   * distance, counted from the radius `origin`, and what counts a pixel's entry from there. */
  template <Lookup VLookup>
  HWY_INLINE static void
  Locate(Floats square, Floats halfSpan, hn::Vec<IndexTag> origin, float * constants)
  {
    const FloatTag d;
    const Floats   half = hn::Set(d, 0.5F);
    const Floats   offset = hn::Add(halfSpan, half);
    const Floats   nearest = RootLess(hn::Max(square, hn::Set(d, 1e-12F)), offset);
    const Floats   least = Rounded::Shifted(nearest);
    const Floats   shift = hn::Sub(hn::Set(d, 2.0F * Rounded::Shift), least);
    hn::Store(hn::BitCast(d, hn::Sub(Rounded::AsIntegers(least), origin)), d, constants + FirstEntry);
    hn::Store(shift, d, constants + Shift);
    if constexpr (VLookup == Lookup::Polynomial)
    {
      // About p^2, sqrt(s) - 1/2 = 3 p / 8 - 1/2 + 3 s / 4 p - s^2 / 8 p^3. The constant must be whole, to join the
      // shift.
      const Floats constant =
        Rounded::AsFloats(Rounded::Shifted(hn::MulSub(hn::Add(nearest, offset), hn::Set(d, 0.375F), half)));
      const Floats linear = hn::Div(hn::Set(d, 9.0F / 32.0F), hn::Add(constant, half));
      hn::Store(hn::Add(constant, shift), d, constants + RootConstant);
      hn::Store(linear, d, constants + RootLinear);
      hn::Store(
        hn::Mul(hn::Mul(linear, linear), hn::Mul(linear, hn::Set(d, -8.0F / 27.0F))), d, constants + RootQuadratic);
    }
  }

  HWY_INLINE static Floats
  Permuted(const float * window, Floats entry)
  {
    const FloatTag d;
#  if HWY_ARCH_X86 && HWY_TARGET <= HWY_AVX3 // Highway 1.0 has no name for this
    if constexpr (Side == 2)
    {
      return Floats{ _mm512_permutex2var_ps(
        hn::LoadU(d, window).raw, Rounded::AsLanes(entry).raw, hn::LoadU(d, window + Width).raw) };
    }
#  endif
    return hn::TableLookupLanes(hn::LoadU(d, window), hn::IndicesFromVec(d, Rounded::AsLanes(entry)));
  }

  /** What the patches of one column share, for each of their tiles along x. */
  struct Column
  {
    std::array<Floats, Side> square;
    std::array<Floats, Side> height;
  };

  /** Adds one detector's term to a patch's sums. Only a gather reads `table` with the stride `length`. */
  template <Lookup VLookup, bool VOblique>
  HWY_INLINE static void
  Add(const float *  constants,
      const float *  table,
      Offset         length,
      const Column & column,
      const float *  rows,
      float *        sums)
  {
    const FloatTag d;
    std::int32_t   firstEntry = 0;
    std::memcpy(&firstEntry, constants + FirstEntry, sizeof firstEntry);
    const float *             window = Opaque(table + firstEntry);
    const Floats              shift = hn::Set(d, constants[Shift]);
    std::array<Floats, Tiles> updated; // NOLINT(*-member-init)
    HWY_UNROLL(4)
    for (std::size_t tile = 0; tile < Tiles; ++tile)
    {
      const float * row = rows + tile / Side * Width;
      const Floats  square = hn::Add(column.square[tile % Side], hn::Load(d, row));
      const Floats  entry =
        VLookup == Lookup::Polynomial
           ? hn::MulAdd(hn::MulAdd(hn::Set(d, constants[RootQuadratic]), square, hn::Set(d, constants[RootLinear])),
                       square,
                       hn::Set(d, constants[RootConstant]))
           : hn::Add(RootLess<VLookup == Lookup::Gather>(square, hn::Set(d, 0.5F)), shift);
      const auto term = [&](Offset n) HWY_ATTR {
        return VLookup == Lookup::Gather ? hn::GatherIndex(d, window + n * length, Rounded::AsIntegers(entry))
                                         : Permuted(window + n * Stride, entry);
      };
      const Floats knot = hn::Sub(entry, shift);
      const Floats w = hn::NegMulAdd(knot, knot, square);
      const Floats value = hn::MulAdd(hn::MulAdd(term(2), w, term(1)), w, term(0));
      const Floats sum = hn::Load(d, sums + tile * Width);
      updated[tile] =
        VOblique ? hn::MulAdd(value, hn::Abs(hn::Add(column.height[tile % Side], hn::Load(d, row + Heights))), sum)
                 : hn::Add(value, sum);
    }
    // Storing last lets the compiler load the window once for all tiles.
    HWY_UNROLL(4)
    for (std::size_t tile = 0; tile < Tiles; ++tile)
    {
      hn::Store(updated[tile], d, sums + tile * Width);
    }
  }
};

/** AVX-512 permutes across two registers, and is the faster the fewer windows it loads. */
using FlatPatch = Patch<HWY_ARCH_X86 && Width == 16 ? 2 : 1, 1>;
using SolidPatch = Patch<1, Width >= 8 ? Width / 4 : 1>;
} // namespace itk::pat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
