#include "radial/RadialProjector.h"

#include "core/Grids.h"
#include "core/Memory.h"
#include "core/Refuse.h"

#include <hwy/aligned_allocator.h>

#include <limits>
#include <memory>
#include <utility>

namespace itk::pat
{
namespace
{
/** Float distances resolve a twentieth of a step up to here. */
constexpr double MostSteps = 2e5;

/** Tables are made for this many detectors at a time, so that they stay in the cache. */
constexpr std::size_t LeastBatch = 256;

/** Scratch memory that each worker makes when it first needs it. */
class ScratchPool
{
public:
  ScratchPool(const TraceFilter & filter, const Workers & workers)
    : m_Filter(filter)
    , m_Scratch(workers.count)
  {}

  TraceFilter::Scratch &
  For(unsigned worker)
  {
    if (!m_Scratch[worker])
    {
      m_Scratch[worker] = std::make_unique<TraceFilter::Scratch>(m_Filter);
    }
    return *m_Scratch[worker];
  }

private:
  const TraceFilter &                                m_Filter;
  std::vector<std::unique_ptr<TraceFilter::Scratch>> m_Scratch;
};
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
{
  Interval distances{ std::numeric_limits<double>::max(), 0.0 };
  for (const Vec3 & position : m_Recording.positions)
  {
    const Interval own = DistanceRange(grid, position);
    distances = { std::min(distances.low, own.low), std::max(distances.high, own.high) };
  }
  const SampleTimes & time = m_Recording.time;
  const double        longest = std::max(distances.high, m_Recording.wave == WaveModel::Spherical ? 0.0 : time.End());
  if (!(distances.high / step < MostSteps && longest / std::min(step, time.step) < 20 * MostSteps))
  {
    Refuse("Distances of up to ",
           longest,
           " mm cannot be resolved in steps of ",
           std::min(step, time.step),
           " mm. Check the units of the detector positions, the grid, the sampling rate and the sound speed.");
  }
  m_Segments = { std::max<Offset>(Floor(distances.low / step) - 1, -1), Ceil(distances.high / step) + 1 };
  const Offset guard = TableGuard((1.0 / step) * grid.spacing);
  m_Layout = { m_Segments.begin - guard, m_Segments.Size() + 2 * guard };
  RequireMemory(
    12.0 * LeastBatch * static_cast<double>(m_Layout.length), "Tabulating the traces", "Use a smaller field of view.");
  m_Pieces = Pieces(m_Segments);
  m_Filter = MakeRadialFilter({ m_Recording.wave, time, m_Recording.weight, m_Recording.completeTail, source, step },
                              { m_Segments.begin - 1, m_Segments.end + 1 });
}

std::vector<KernelDetector>
RadialProjector::Place(const Grid & grid, std::size_t first, std::size_t count) const
{
  std::vector<KernelDetector> placed(count);
  for (std::size_t n = 0; n < count; ++n)
  {
    const std::size_t i = std::min(first + n, m_Recording.positions.size() - 1); // the last one fills up a panel
    placed[n].position = (1.0 / m_Step) * grid.Local(m_Recording.positions[i]);
    if (m_Recording.weight == TimeWeight::Universal)
    {
      placed[n].normal = m_Step * grid.Local(grid.origin + m_Recording.normals[i]);
    }
  }
  return placed;
}

const float *
RadialProjector::Filtered(const std::array<const float *, PanelWidth> & traces, TraceFilter::Scratch & scratch) const
{
  float * panel = scratch.Input();
  for (std::size_t j = 0, samples = m_Recording.time.count; j < samples; ++j)
  {
    for (std::size_t lane = 0; lane < PanelWidth; ++lane)
    {
      panel[j * PanelWidth + lane] = traces[lane][j];
    }
  }
  return m_Filter.Apply(scratch);
}

void
RadialProjector::Tabulate(const float *          traces,
                          std::size_t            first,
                          std::size_t            count,
                          TraceFilter::Scratch & scratch,
                          float *                tables) const
{
  const std::size_t                     samples = m_Recording.time.count;
  std::array<const float *, PanelWidth> rows{};
  for (std::size_t lane = 0; lane < PanelWidth; ++lane)
  {
    rows[lane] = traces + (first + std::min(lane, count - 1)) * samples;
  }
  const float * splines = Filtered(rows, scratch);

  const Offset       length = m_Layout.length;
  const Offset       segments = m_Segments.Size();
  const Offset       guard = m_Segments.begin - m_Layout.first;
  std::vector<float> c(segments + 2);
  for (std::size_t lane = 0; lane < count; ++lane)
  {
    const float gain = Gain(first + lane);
    for (Offset i = 0; i < segments + 2; ++i)
    {
      c[i] = gain * splines[i * PanelWidth + lane];
    }
    float * table = tables + 3 * length * lane;
    for (float * term : { table, table + length, table + 2 * length })
    {
      std::fill_n(term, guard, 0.0F);
      std::fill_n(term + guard + segments, guard, 0.0F);
    }
    m_Pieces.FromSpline(c.data(), table + guard, length);
  }
}

void
RadialProjector::Backproject(const float * traces, const Grid & part, float * image, const Workers & workers) const
{
  const std::size_t              detectors = m_Recording.positions.size();
  const std::size_t              batch = std::min(std::max(LeastBatch, PanelWidth * workers.count), detectors);
  const std::size_t              tableSize = 3 * m_Layout.length;
  const std::vector<Block>       blocks = SplitIntoBlocks(part.size, (1.0 / m_Step) * part.spacing);
  const std::unique_ptr<float[]> tables(new float[batch * tableSize]); // NOLINT(*-c-arrays): Tabulate fills it
  ScratchPool                    scratch(m_Filter, workers);

  std::fill_n(image, Count(part.size), 0.0F);
  for (std::size_t first = 0; first < detectors; first += batch)
  {
    const std::size_t count = std::min(batch, detectors - first);
    workers.For(DivideUp(count, PanelWidth), [&](std::size_t panel, unsigned worker) {
      const std::size_t skipped = panel * PanelWidth;
      Tabulate(traces,
               first + skipped,
               std::min(PanelWidth, count - skipped),
               scratch.For(worker),
               &tables[skipped * tableSize]);
    });
    // Each pixel adds the detectors in their order, whatever the number of threads.
    const std::vector<KernelDetector> placed = Place(part, first, count);
    workers.Items(first, count, detectors).ForAndReport(blocks.size(), [&](std::size_t block, unsigned) {
      BackprojectBlock(
        blocks[block], placed, m_Layout, tables.get(), m_Recording.weight == TimeWeight::Universal, image);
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
  const TableLayout     layout{ m_Segments.begin, m_Segments.Size() };
  const std::size_t     tableSize = 3 * BundleWidth * layout.length;
  const auto            tables = hwy::AllocateAligned<float>(batch * tableSize);
  ScratchPool           scratch(m_Filter, workers);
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
      const float * splines = Filtered(rows, scratch.For(worker));
      for (std::size_t n = panel * InPanel; n < std::min((panel + 1) * InPanel, count); ++n)
      {
        m_Pieces.FromPanel(splines + n % InPanel * BundleWidth, Gain(first + n), tables.get() + n * tableSize);
      }
    });
    const std::vector<KernelDetector> placed = Place(part, first, count);
    workers.Items(first, count, detectors).ForAndReport(blocks.size(), [&](std::size_t block, unsigned) {
      BackprojectBundle(
        blocks[block], placed, layout, tables.get(), m_Recording.weight == TimeWeight::Universal, sums[block].data());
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
  const std::vector<Block>              blocks = SplitIntoBlocks(part.size, (1.0 / m_Step) * part.spacing);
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
  std::call_once(m_TransposedOnce, [this] { m_Transposed = m_Filter.Transposed(); });
  const std::size_t        detectors = m_Recording.positions.size();
  const std::size_t        samples = m_Recording.time.count;
  const std::vector<Block> blocks = SplitIntoBlocks(m_Grid.size, (1.0 / m_Step) * m_Grid.spacing);
  ScratchPool              scratch(m_Transposed, workers);

  const auto projectPanel = [&](std::size_t first, unsigned worker) {
    const std::vector<KernelDetector> placed = Place(m_Grid, first, PanelWidth);
    std::vector<float>                bins(4 * PanelWidth * m_Layout.length);
    for (const Block & block : blocks)
    {
      SplatBlock(block, placed, m_Layout, image, bins.data());
    }
    float *            splines = scratch.For(worker).Input();
    std::vector<float> c(m_Segments.Size() + 2);
    for (std::size_t lane = 0; lane < PanelWidth; ++lane)
    {
      m_Pieces.ToSpline(&bins[4 * (lane * m_Layout.length + m_Segments.begin - m_Layout.first)], c.data());
      for (std::size_t i = 0; i < c.size(); ++i)
      {
        splines[i * PanelWidth + lane] = c[i];
      }
    }
    const float * panel = m_Transposed.Apply(scratch.For(worker));
    for (std::size_t i = first; i < std::min(first + PanelWidth, detectors); ++i)
    {
      const float gain = Gain(i);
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
