// The backprojection through a medium or within an aperture, for one frame and for a bundle, and its derivative by the
// delays. See Slab-inl.h for the first of their two passes.
#include "core/Grids.h"
#include "radial/Kernels.h"

#include <algorithm>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "radial/BackprojectPaths.cxx"
#include <hwy/foreach_target.h>
// Highway needs the header above to come first.
#include "radial/Slab-inl.h"

HWY_BEFORE_NAMESPACE();
namespace itk::pat::HWY_NAMESPACE
{
/** Calls use(term), where term(n) gives the n-th coefficients of a tile's entries.
 *
 * A tile's entries nearly always lie in one window that begins with the least at its corners, and then a load and a
 * permute fetch them. A steep delay or a fine table can spread them wider, so every tile is checked. */
template <typename TUse>
HWY_INLINE void
ReadTile(const float * table, Offset length, const std::int32_t * entries, const TUse & use)
{
  const FloatTag     d;
  const IndexTag     di;
  const std::int32_t least =
    std::min(std::min(entries[0], entries[TileWidth - 1]), std::min(entries[Width - TileWidth], entries[Width - 1]));
  const auto    lanes = hn::Sub(hn::Load(di, entries), hn::Set(di, least));
  const float * window = table + least;
  if (HWY_LIKELY(hn::AllTrue(di, hn::Eq(hn::And(lanes, hn::Set(di, Width - 1)), lanes))))
  {
    const auto indices = hn::IndicesFromVec(d, lanes);
    use([&](Offset n) HWY_ATTR { return hn::TableLookupLanes(hn::LoadU(d, window + n * length), indices); });
  }
  else
  {
    use([&](Offset n) HWY_ATTR { return hn::GatherIndex(d, window + n * length, lanes); });
  }
}

struct alignas(64) SlabValues : std::array<float, SlabPixels>
{};

std::size_t
PlaceInGrid(const Block & block, const Extent & index)
{
  return Flatten({ block.first[0] + index[0], block.first[1] + index[1], block.first[2] + index[2] }, block.gridSize);
}

template <bool VWeighted>
HWY_NOINLINE HWY_FLATTEN void
AddToImage(const PathsJob & job, float * image)
{
  const FloatTag          d;
  const std::vector<Slab> slabs = Slab::Cover(job.block, job.paths);
  const Offset            length = job.layout.length;
  std::vector<SlabValues> sums(slabs.size());
  Arrivals                arrivals{};
  for (std::size_t i = 0; i < job.detectors.size(); ++i)
  {
    const float * table = job.tables + 3 * length * i;
    for (std::size_t n = 0; n < slabs.size(); ++n)
    {
      slabs[n].Locate<VWeighted>(job.detectors[i], i, job.layout.first, arrivals);
      float * own = sums[n].data();
      for (std::size_t slot = 0, end = slabs[n].Tiles() * Width; slot < end; slot += Width)
      {
        ReadTile(table, length, &arrivals.entry[slot], [&](const auto & term) HWY_ATTR {
          const Floats w = hn::Load(d, &arrivals.w[slot]);
          const Floats value = hn::MulAdd(hn::MulAdd(term(2), w, term(1)), w, term(0));
          const Floats sum = hn::Load(d, own + slot);
          hn::Store(VWeighted ? hn::MulAdd(value, hn::Load(d, &arrivals.weight[slot]), sum) : hn::Add(value, sum),
                    d,
                    own + slot);
        });
      }
    }
  }
  for (std::size_t n = 0; n < slabs.size(); ++n)
  {
    slabs[n].ForEachPixel(
      [&](const Extent & index, std::size_t slot) { image[PlaceInGrid(job.block, index)] += sums[n][slot]; });
  }
}

/** A vector holds one pixel of several frames. A slab takes all detectors in turn, so its sums stay in the cache. */
template <bool VWeighted>
HWY_NOINLINE HWY_FLATTEN void
AddToBundle(const PathsJob & job, float * sums)
{
  const hn::CappedTag<float, HWY_HAVE_SCALABLE ? 4 : BundleWidth> d;
  constexpr Offset                                                EntrySize = 3 * BundleWidth;
  Arrivals                                                        arrivals{};
  for (const Slab & slab : Slab::Cover(job.block, job.paths))
  {
    // The tables have no guard, so pixels that overhang the grid are left out.
    std::vector<std::pair<std::uint32_t, std::uint32_t>> pixels;
    slab.ForEachPixel([&](const Extent & index, std::size_t slot) {
      pixels.emplace_back(BundleWidth * Flatten(index, job.block.size), slot);
    });
    for (std::size_t i = 0; i < job.detectors.size(); ++i)
    {
      slab.Locate<VWeighted>(job.detectors[i], i, job.layout.first, arrivals);
      const float * table = job.tables + EntrySize * job.layout.length * i;
      for (const auto & [place, slot] : pixels)
      {
        const float * entry = table + EntrySize * arrivals.entry[slot];
        const auto    w = hn::Set(d, arrivals.w[slot]);
        float *       own = sums + place;
        for (std::size_t frame = 0; frame < BundleWidth; frame += hn::MaxLanes(d))
        {
          const auto slope =
            hn::MulAdd(hn::LoadU(d, entry + 2 * BundleWidth + frame), w, hn::LoadU(d, entry + BundleWidth + frame));
          const auto value = hn::MulAdd(slope, w, hn::LoadU(d, entry + frame));
          const auto sum = hn::LoadU(d, own + frame);
          hn::StoreU(VWeighted ? hn::MulAdd(value, hn::Set(d, arrivals.weight[slot]), sum) : hn::Add(value, sum),
                     d,
                     own + frame);
        }
      }
    }
  }
}

template <bool VWeighted>
HWY_NOINLINE HWY_FLATTEN void
AddToGradient(const PathsJob & job, const float * image, DelayTable & gradient)
{
  const FloatTag          d;
  const std::vector<Slab> slabs = Slab::Cover(job.block, job.paths);
  const Offset            length = job.layout.length;
  const Floats            twiceFirst = hn::Set(d, static_cast<float>(2 * job.layout.first + 1));
  std::vector<SlabValues> factors(slabs.size());
  SlabValues              terms{};
  Arrivals                arrivals{};
  for (std::size_t n = 0; n < slabs.size(); ++n)
  {
    slabs[n].ForEachPixel(
      [&](const Extent & index, std::size_t slot) { factors[n][slot] = image[PlaceInGrid(job.block, index)]; });
  }
  for (std::size_t i = 0; i < job.detectors.size(); ++i)
  {
    const float * table = job.tables + 3 * length * i;
    for (std::size_t n = 0; n < slabs.size(); ++n)
    {
      slabs[n].Locate<VWeighted>(job.detectors[i], i, job.layout.first, arrivals);
      for (std::size_t slot = 0, end = slabs[n].Tiles() * Width; slot < end; slot += Width)
      {
        ReadTile(table, length, &arrivals.entry[slot], [&](const auto & term) HWY_ATTR {
          // The slope by w, times that of w by the radius, which is taken in the middle of the piece.
          const Floats w = hn::Load(d, &arrivals.w[slot]);
          const Floats entry = hn::ConvertTo(d, hn::Load(IndexTag(), &arrivals.entry[slot]));
          const Floats slope =
            hn::Mul(hn::MulAdd(term(2), hn::Add(w, w), term(1)), hn::MulAdd(entry, hn::Set(d, 2.0F), twiceFirst));
          const Floats value = hn::Mul(slope, hn::Load(d, &factors[n][slot]));
          hn::Store(VWeighted ? hn::Mul(value, hn::Load(d, &arrivals.weight[slot])) : value, d, &terms[slot]);
        });
      }
      slabs[n].Spread(terms.data(), i, gradient);
    }
  }
}

void
SumImage(const PathsJob & job, float * image)
{
  job.paths.IsWeighted() ? AddToImage<true>(job, image) : AddToImage<false>(job, image);
}

void
SumBundle(const PathsJob & job, float * sums)
{
  job.paths.IsWeighted() ? AddToBundle<true>(job, sums) : AddToBundle<false>(job, sums);
}

void
SumGradient(const PathsJob & job, const float * image, DelayTable & gradient)
{
  job.paths.IsWeighted() ? AddToGradient<true>(job, image, gradient) : AddToGradient<false>(job, image, gradient);
}
} // namespace itk::pat::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace itk::pat
{
HWY_EXPORT(SumImage);
HWY_EXPORT(SumBundle);
HWY_EXPORT(SumGradient);

void
BackprojectAlongPaths(const PathsJob & job, float * image)
{
  HWY_DYNAMIC_DISPATCH(SumImage)(job, image);
}

void
BackprojectBundleAlongPaths(const PathsJob & job, float * sums)
{
  HWY_DYNAMIC_DISPATCH(SumBundle)(job, sums);
}

void
DifferentiateByDelays(const PathsJob & job, const float * image, DelayTable & gradient)
{
  HWY_DYNAMIC_DISPATCH(SumGradient)(job, image, gradient);
}
} // namespace itk::pat
#endif
