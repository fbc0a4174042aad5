#include "radial/RadialProjector.h"

#include "core/Grids.h"

#include <hwy/aligned_allocator.h>

#include <limits>
#include <memory>
#include <utility>

namespace itk::pat
{
namespace
{
/** An aperture fades out over this outer share of its width: a hard edge would ring like the end of the array. */
constexpr double ApertureTaper = 0.25;

/** The cosines of the angles off a detector's normal at which a pixel begins to hear it, and hears it fully. */
Interval
ApertureCosines(double fNumber)
{
  const double tangent = 0.5 / fNumber;
  // Floats tell cosines apart only so far, which makes the narrowest aperture a tenth of a degree.
  constexpr double LeastRise = 1e-6;
  const double     inner = 1.0 / std::hypot(1.0, (1.0 - ApertureTaper) * tangent);
  return { std::min(1.0 / std::hypot(1.0, tangent), inner - LeastRise), inner };
}

/** The index in a grid of the first point of a box of its points. */
Extent
OffsetOf(const Grid & part, const Grid & grid)
{
  const Vec3 index = IndexOf(grid, part.origin);
  const auto whole = [&](unsigned axis) { return static_cast<std::size_t>(std::lround(index[axis])); };
  return { whole(0), whole(1), whole(2) };
}

/** The box with more points before its first. */
Grid
GrownBack(Grid part, const Extent & by)
{
  part.origin = part.Point(-1.0 * ToVec3(by));
  part.size = { part.size[0] + by[0], part.size[1] + by[1], part.size[2] + by[2] };
  return part;
}

/** The blocks that are not all zero. Every panel of detectors would otherwise search the empty ones again. */
std::vector<Block>
WithSources(std::vector<Block> blocks, const float * image)
{
  const auto isEmpty = [image](const Block & block) {
    for (std::size_t row = 0; row < block.size[1] * block.size[2]; ++row)
    {
      const Extent  start{ block.first[0], block.first[1] + row % block.size[1], block.first[2] + row / block.size[1] };
      const float * pixels = image + Flatten(start, block.gridSize);
      if (std::any_of(pixels, pixels + block.size[0], [](float value) { return value != 0.0F; }))
      {
        return false;
      }
    }
    return true;
  };
  blocks.erase(std::remove_if(blocks.begin(), blocks.end(), isEmpty), blocks.end());
  return blocks;
}
} // namespace

std::size_t
FramesAtOnce(std::size_t detectors, std::size_t samples, const Grid & grid)
{
  constexpr double FewestUpdates = 8e6; // a smaller frame gains little: filtering its traces takes most of the time
  constexpr double MostValues = 6e6;    // of a frame's traces and image; a bundle of such takes some 400 MB
  const double     updates = PointCount(grid) * static_cast<double>(detectors);
  const double     values = PointCount(grid) + static_cast<double>(detectors * samples);
  return updates >= FewestUpdates && values <= MostValues ? BundleWidth : 1;
}

RadialProjector::RadialProjector(Recording recording, const RadialSource & source, const Grid & grid, double step)
  : m_Recording(std::move(recording))
  , m_Grid(grid)
  , m_Step(step)
  , m_Medium(m_Recording.contrast, m_Recording.positions, grid)

{
  Interval distances{ std::numeric_limits<double>::max(), 0.0 };
  for (const Vec3 & position : m_Recording.positions)
  {
    const Interval own = DistanceRange(grid, position);
    distances = { std::min(distances.low, own.low), std::max(distances.high, own.high) };
  }
  const Interval paths{ distances.low + m_Medium.bounds.low, distances.high + m_Medium.bounds.high };
  m_Tables = Tabulator(m_Recording, source, paths, grid.spacing, step);
}

Paths
RadialProjector::PathsOf(const Grid & part, std::size_t first, const Workers & workers) const
{
  Paths paths{ nullptr, first, OffsetOf(part, m_Grid), m_Recording.weight == TimeWeight::Universal };
  if (m_Recording.fNumber > 0.0)
  {
    const auto [outer, inner] = ApertureCosines(m_Recording.fNumber);
    paths.aperture = Interval{ m_Step * outer, m_Step * inner }; // heights are in mm, and distances in steps
  }
  if (!m_Medium.IsEmpty())
  {
    const std::lock_guard lock(m_DelaysLock);
    if (m_Delays.values.empty())
    {
      DelayTable delays(m_Grid.size, m_Medium.cell, m_Recording.positions.size());
      TraceRays(m_Medium.raster, m_Recording.positions, m_Grid, 1.0 / m_Step, delays, workers);
      m_Delays = std::move(delays);
    }
    paths.delays = &m_Delays;
  }
  else
  {
    paths.offset = {};
  }
  return paths;
}

Extent
RadialProjector::PastNode(const Grid & part) const
{
  const Extent offset = OffsetOf(part, m_Grid);
  return { offset[0] % m_Medium.cell[0], offset[1] % m_Medium.cell[1], 0 };
}

std::vector<KernelDetector>
RadialProjector::Place(const Grid & grid, std::size_t first, std::size_t count) const
{
  std::vector<KernelDetector> placed(count);
  for (std::size_t n = 0; n < count; ++n)
  {
    const std::size_t i = std::min(first + n, m_Recording.positions.size() - 1); // the last one fills up a panel
    placed[n].position = (1.0 / m_Step) * grid.Local(m_Recording.positions[i]);
    if (m_Recording.weight == TimeWeight::Universal || m_Recording.fNumber > 0.0)
    {
      placed[n].normal = m_Step * grid.Local(grid.origin + m_Recording.normals[i]);
    }
  }
  return placed;
}

void
RadialProjector::Backproject(const float * traces, const Grid & part, float * image, const Workers & workers) const
{
  if (const Extent past = PastNode(part); past != Extent{})
  {
    const Grid         grown = GrownBack(part, past);
    std::vector<float> whole(Count(grown.size));
    Backproject(traces, grown, whole.data(), workers);
    ForEachIndex(part.size, [&](const Extent & index, std::size_t n) {
      image[n] = whole[Flatten({ index[0] + past[0], index[1] + past[1], index[2] }, grown.size)];
    });
    return;
  }
  const std::size_t              detectors = m_Recording.positions.size();
  const std::size_t              batch = std::min(std::max(LeastBatch, PanelWidth * workers.count), detectors);
  const std::size_t              tableSize = 3 * m_Tables.layout.length;
  const std::vector<Block>       blocks = SplitIntoBlocks(part.size, (1.0 / m_Step) * part.spacing, NeedsPaths());
  const std::unique_ptr<float[]> tables(new float[batch * tableSize]); // NOLINT(*-c-arrays): Tabulate fills it
  ScratchPool                    scratch(m_Tables.filter, workers);

  std::fill_n(image, Count(part.size), 0.0F);
  for (std::size_t first = 0; first < detectors; first += batch)
  {
    const std::size_t count = std::min(batch, detectors - first);
    m_Tables.Tabulate(m_Recording, traces, first, count, tables.get(), scratch, workers);
    // Each pixel adds the detectors in their order, whatever the number of threads.
    const std::vector<KernelDetector> placed = Place(part, first, count);
    const Paths                       paths = PathsOf(part, first, workers);
    workers.Items(first, count, detectors).ForAndReport(blocks.size(), [&](std::size_t block, unsigned) {
      NeedsPaths() ? BackprojectAlongPaths({ blocks[block], placed, m_Tables.layout, tables.get(), paths }, image)
                   : BackprojectBlock(blocks[block], placed, m_Tables.layout, tables.get(), paths.oblique, image);
    });
  }
}

std::vector<std::vector<float>>
RadialProjector::SumBundle(const std::vector<Frame> & frames,
                           const Grid &               part,
                           const std::vector<Block> & blocks,
                           const Workers &            workers) const
{
  // A panel of the trace filter holds all frames of a few detectors. Lanes beyond the last frame repeat the first ones.
  constexpr std::size_t InPanel = PanelWidth / BundleWidth;
  const std::size_t     detectors = m_Recording.positions.size();
  const std::size_t     batch = std::max<std::size_t>(LeastBatch / BundleWidth, InPanel * workers.count);
  const TableLayout     layout{ m_Tables.segments.begin, m_Tables.segments.Size() };
  const std::size_t     tableSize = 3 * BundleWidth * layout.length;
  const auto            tables = hwy::AllocateAligned<float>(batch * tableSize);
  ScratchPool           scratch(m_Tables.filter, workers);
  if (!tables)
  {
    throw std::bad_alloc();
  }

  std::vector<std::vector<float>> sums(blocks.size());
  workers.For(blocks.size(),
              [&](std::size_t block, unsigned) { sums[block].assign(BundleWidth * Count(blocks[block].size), 0.0F); });
  for (std::size_t first = 0; first < detectors; first += batch)
  {
    const std::size_t count = std::min(batch, detectors - first);
    workers.For(DivideUp(count, InPanel), [&](std::size_t panel, unsigned worker) {
      std::array<const float *, PanelWidth> rows{};
      for (std::size_t lane = 0; lane < PanelWidth; ++lane)
      {
        const std::size_t detector = first + std::min(panel * InPanel + lane / BundleWidth, count - 1);
        rows[lane] = frames[lane % BundleWidth % frames.size()].traces + detector * m_Recording.time.count;
      }
      const float * splines = m_Tables.Filtered(rows, scratch.For(worker));
      for (std::size_t n = panel * InPanel; n < std::min((panel + 1) * InPanel, count); ++n)
      {
        m_Tables.pieces.FromPanel(
          splines + n % InPanel * BundleWidth, m_Recording.Gain(first + n), tables.get() + n * tableSize);
      }
    });
    const std::vector<KernelDetector> placed = Place(part, first, count);
    const Paths                       paths = PathsOf(part, first, workers);
    workers.Items(first, count, detectors).ForAndReport(blocks.size(), [&](std::size_t block, unsigned) {
      float * own = sums[block].data();
      NeedsPaths() ? BackprojectBundleAlongPaths({ blocks[block], placed, layout, tables.get(), paths }, own)
                   : BackprojectBundle(blocks[block], placed, layout, tables.get(), paths.oblique, own);
    });
  }
  return sums;
}

void
RadialProjector::BackprojectTogether(const std::vector<Frame> & frames,
                                     const Grid &               part,
                                     const Workers &            workers,
                                     const FrameCallback &      done) const
{
  if (PastNode(part) != Extent{}) // only a streamed block of a stack comes here
  {
    for (std::size_t frame = 0; frame < frames.size(); ++frame)
    {
      Backproject(frames[frame].traces, part, frames[frame].image, workers.Items(frame, 1, frames.size()));
      done(frame);
    }
    return;
  }
  const std::vector<Block> blocks = SplitIntoBlocks(part.size, (1.0 / m_Step) * part.spacing, NeedsPaths());
  const std::vector<std::vector<float>> sums = SumBundle(frames, part, blocks, workers);
  for (std::size_t frame = 0; frame < frames.size(); ++frame)
  {
    workers.For(blocks.size(), [&](std::size_t n, unsigned) {
      float *       corner = frames[frame].image + Flatten(blocks[n].first, part.size);
      const float * own = &sums[n][frame];
      ForEachIndex(blocks[n].size, [&](const Extent & index, std::size_t pixel) {
        corner[Flatten(index, part.size)] = own[BundleWidth * pixel];
      });
    });
    done(frame);
  }
}

void
RadialProjector::Project(const float * image, float * traces, const Workers & workers) const
{
  std::call_once(m_TransposedOnce, [this] { m_Transposed = m_Tables.filter.Transposed(); });
  const std::size_t        detectors = m_Recording.positions.size();
  const std::size_t        samples = m_Recording.time.count;
  const std::vector<Block> blocks =
    WithSources(SplitIntoBlocks(m_Grid.size, (1.0 / m_Step) * m_Grid.spacing, NeedsPaths()), image);
  ScratchPool scratch(m_Transposed, workers);

  const Paths firstPaths = PathsOf(m_Grid, 0, workers);

  const auto projectPanel = [&](std::size_t first, unsigned worker) {
    Paths paths = firstPaths;
    paths.firstDetector = first;
    const std::vector<KernelDetector> placed = Place(m_Grid, first, PanelWidth);
    std::vector<float>                bins(4 * PanelWidth * m_Tables.layout.length);
    for (const Block & block : blocks)
    {
      SplatBlock(block, placed, m_Tables.layout, image, bins.data(), paths);
    }
    float *            splines = scratch.For(worker).Input();
    std::vector<float> c(m_Tables.segments.Size() + 2);
    for (std::size_t lane = 0; lane < PanelWidth; ++lane)
    {
      m_Tables.pieces.ToSpline(
        &bins[4 * (lane * m_Tables.layout.length + m_Tables.segments.begin - m_Tables.layout.first)], c.data());
      for (std::size_t i = 0; i < c.size(); ++i)
      {
        splines[i * PanelWidth + lane] = c[i];
      }
    }
    const float * panel = m_Transposed.Apply(scratch.For(worker));
    for (std::size_t i = first; i < std::min(first + PanelWidth, detectors); ++i)
    {
      const float gain = m_Recording.Gain(i);
      for (std::size_t j = 0; j < samples; ++j)
      {
        traces[i * samples + j] = gain * panel[j * PanelWidth + i - first];
      }
    }
  };
  workers.ForAndReport(DivideUp(detectors, PanelWidth),
                       [&](std::size_t panel, unsigned worker) { projectPanel(panel * PanelWidth, worker); });
}
} // namespace itk::pat
