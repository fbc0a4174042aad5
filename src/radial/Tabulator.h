// Turns traces into the tables that the hot loops read: filters them, and cuts the result into pieces.
#pragma once

#include "core/Workers.h"
#include "radial/Kernels.h"
#include "radial/Pieces.h"
#include "trace/Projector.h"

#include <memory>

namespace itk::pat
{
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

/** Planned once; any number of threads may use it. */
struct Tabulator
{
  Tabulator() = default;

  /** `paths` spans the radii that will be read, `spacing` is that of the pixels, and `step` that of the tables. */
  Tabulator(const Recording &    recording,
            const RadialSource & source,
            const Interval &     paths,
            const Vec3 &         spacing,
            double               step);

  /** A panel of splines, with a lane for each of the traces. */
  const float *
  Filtered(const std::array<const float *, PanelWidth> & traces, TraceFilter::Scratch & scratch) const;

  /** Writes the tables of `count` detectors from `first` on, each of 3 layout.length floats. */
  void
  Tabulate(const Recording & recording,
           const float *     traces,
           std::size_t       first,
           std::size_t       count,
           float *           tables,
           ScratchPool &     scratch,
           const Workers &   workers) const;

  std::size_t samples = 0;
  Span        segments; /**< The entries that are not a guard's. */
  TableLayout layout;
  Pieces      pieces;
  TraceFilter filter;
};
} // namespace itk::pat
