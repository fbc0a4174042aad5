#include "calibrate/BandImager.h"

#include "core/Memory.h"
#include "method/InnerProduct.h"

namespace itk::pat
{
namespace
{
/** The band's kernel is a Gaussian's second derivative, which is gone after this over b. */
constexpr double BandSupport = 7.0;

template <typename TValue>
std::vector<TValue>
InOrder(const std::vector<TValue> & values, const std::vector<std::size_t> & order)
{
  std::vector<TValue> ordered;
  ordered.reserve(order.size());
  for (const std::size_t i : order)
  {
    ordered.push_back(values[i]);
  }
  return ordered;
}
} // namespace

BandImager::BandImager(const Acquisition & acquisition,
                       const Sectors &     sectors,
                       double              band,
                       const Grid &        region,
                       double              coarsest,
                       const Leeway &      leeway)
  : m_Members(sectors.members)
  , m_Recording(InnerProductRecording(acquisition, false))
  , m_Step(0.5 * BandPixel / band * leeway.scale.high) // half a pixel at any scale, so that a tile fits a window
{
  m_Recording.positions = InOrder(m_Recording.positions, sectors.order);
  m_Recording.normals = InOrder(m_Recording.normals, sectors.order);
  m_Recording.gains = InOrder(m_Recording.gains, sectors.order);
  for (const Vec3 & position : m_Recording.positions)
  {
    const Interval own = DistanceRange(region, position);
    m_Paths = { std::min(m_Paths.low, leeway.scale.low * own.low + leeway.shift.low),
                std::max(m_Paths.high, leeway.scale.high * own.high + leeway.shift.high) };
  }
  const RadialSource source{ [band](double k) { return Square(k / band) * std::exp(-Square(k / band)); },
                             BandSupport / band,
                             HUGE_VAL };
  const double       pixel = coarsest * leeway.scale.high;
  m_Tabulator = Tabulator(m_Recording, source, m_Paths, { pixel, pixel, pixel }, m_Step);
}

BandImager::Tables
BandImager::Tabulate(const std::vector<float> & traces, const Workers & workers) const
{
  const std::size_t count = m_Recording.positions.size();
  const std::size_t size = 3 * m_Tabulator.layout.length * count;
  RequireMemory(16.0 * static_cast<double>(size), "Calibrating", "Use a smaller field of view.");
  Tables      tables(size);
  ScratchPool scratch(m_Tabulator.filter, workers);
  m_Tabulator.Tabulate(m_Recording, traces.data(), 0, count, tables.data(), scratch, workers);
  return tables;
}

DelayTable
BandImager::InSteps(const Placement & placement, const Grid & grid) const
{
  DelayTable        steps = placement.delays;
  const std::size_t nodes = Count(steps.nodes);
  const auto        perStep = static_cast<float>(1.0 / m_Step);
  for (std::size_t i = 0; i < placement.positions.size(); ++i)
  {
    const Interval distances = DistanceRange(grid, placement.positions[i]);
    const auto     least = static_cast<float>(m_Paths.low - placement.scale * distances.low);
    const auto     most = static_cast<float>(m_Paths.high - placement.scale * distances.high);
    float *        own = &steps.values[steps.Place(i, 0)];
    for (std::size_t n = 0; n < nodes; ++n)
    {
      own[n * PanelWidth] = perStep * std::min(std::max(own[n * PanelWidth], least), most);
    }
  }
  return steps;
}

void
BandImager::ForEachJob(const Tables &                                             tables,
                       const Placement &                                          placement,
                       const Grid &                                               grid,
                       const Workers &                                            workers,
                       const std::function<void(std::size_t, const PathsJob &)> & work) const
{
  const double             perStep = placement.scale / m_Step;
  const DelayTable         delays = InSteps(placement, grid);
  const std::vector<Block> blocks = SplitIntoBlocks(grid.size, perStep * grid.spacing, true);
  const TableLayout &      layout = m_Tabulator.layout;
  workers.For(m_Members.size(), [&](std::size_t sector, unsigned) {
    const auto                  first = static_cast<std::size_t>(m_Members[sector].begin);
    std::vector<KernelDetector> placed;
    for (std::size_t i = first; i < static_cast<std::size_t>(m_Members[sector].end); ++i)
    {
      placed.push_back({ perStep * grid.Local(placement.positions[i]),
                         (1.0 / perStep) * grid.Local(grid.origin + m_Recording.normals[i]) });
    }
    const Paths paths{ &delays, first, {}, m_Recording.weight == TimeWeight::Universal };
    for (const Block & block : blocks)
    {
      work(sector, { block, placed, layout, &tables[3 * layout.length * first], paths });
    }
  });
}

SectorImages
BandImager::Image(const Tables & tables, const Placement & placement, const Grid & grid, const Workers & workers) const
{
  SectorImages images(m_Members.size(), std::vector<float>(Count(grid.size)));
  ForEachJob(tables, placement, grid, workers, [&](std::size_t sector, const PathsJob & job) {
    BackprojectAlongPaths(job, images[sector].data());
  });
  return images;
}

DelayTable
BandImager::Differentiate(const Tables &       tables,
                          const Placement &    placement,
                          const Grid &         grid,
                          const SectorImages & factors,
                          const Workers &      workers) const
{
  DelayTable gradient(grid.size, placement.delays.cell, placement.positions.size());
  ForEachJob(tables, placement, grid, workers, [&](std::size_t sector, const PathsJob & job) {
    DifferentiateByDelays(job, factors[sector].data(), gradient);
  });
  for (float & value : gradient.values)
  {
    value /= static_cast<float>(m_Step);
  }
  return gradient;
}
} // namespace itk::pat
