// Joins the trace filters to the hot loops: filter and backproject, or splat and filter.
#pragma once

#include "core/Workers.h"
#include "itkPhotoacousticSettings.h"
#include "radial/Kernels.h"
#include "radial/Pieces.h"
#include "trace/RadialFilter.h"

#include <mutex>
#include <vector>

namespace itk::pat
{
/** What was recorded, where, and how each sample counts. */
struct Recording
{
  std::vector<Vec3> positions;
  WaveModel         wave = WaveModel::Cylindrical;
  SampleTimes       time; /**< As path length. */

  TimeWeight          weight = TimeWeight::None;
  bool                completeTail = false;
  std::vector<double> gains{};         /**< One for each detector; none means 1. */
  std::vector<Vec3>   normals{};       /**< For TimeWeight::Universal. */
  double sampledWavenumber = HUGE_VAL; /**< Above this, the sum over the detectors no longer stands for an integral. */
};

/** Called when the image of a frame has been written. */
using FrameCallback = std::function<void(std::size_t frame)>;

/** The number of frames that are best backprojected together: BundleWidth, or 1. */
std::size_t
FramesAtOnce(std::size_t detectors, std::size_t samples, const Grid & grid);

/** Links traces [detector][time] with copies of one radial source at the points of a grid. Planned once, applied often.
 */
class RadialProjector
{
public:
  /** `step` separates the radii at which filtered traces are tabulated. */
  RadialProjector(Recording recording, const RadialSource & source, const Grid & grid, double step);

  /** image(x) = sum_i gain_i sum_j weight_j g_ij P(|x - z_i|, t_j), on `part`: the grid, or a box of its points.
   * With TimeWeight::Universal each detector's term is multiplied by |n_i . (x - z_i)|. */
  void
  Backproject(const float * traces, const Grid & part, float * image, const Workers & workers) const;

  /** The same for up to BundleWidth frames, which share the work of finding distances. Their images are written in
   * order, with done() after each, so they may be one and the same. */
  void
  BackprojectTogether(const std::vector<Frame> & frames,
                      const Grid &               part,
                      const Workers &            workers,
                      const FrameCallback &      done) const;

  /** The transpose of Backproject on the whole grid: with TimeWeight::None, the sources' wave data. */
  void
  Project(const float * image, float * traces, const Workers & workers) const;

private:
  [[nodiscard]] std::vector<KernelDetector>
  Place(const Grid & grid, std::size_t first, std::size_t count) const;

  /** A panel of splines, with a lane for each of the traces. */
  const float *
  Filtered(const std::array<const float *, PanelWidth> & traces, TraceFilter::Scratch & scratch) const;

  [[nodiscard]] float
  Gain(std::size_t detector) const
  {
    return static_cast<float>(m_Recording.gains.empty() ? 1.0 : m_Recording.gains[detector]);
  }

  /** For each block, its sums as [pixel][frame]. */
  [[nodiscard]] std::vector<std::vector<float>>
  SumBundle(const std::vector<Frame> & frames,
            const Grid &               part,
            const std::vector<Block> & blocks,
            const Workers &            workers) const;

  void
  Tabulate(const float * traces, std::size_t first, std::size_t count, TraceFilter::Scratch & scratch, float * tables)
    const;

  Recording              m_Recording;
  Grid                   m_Grid;
  double                 m_Step;
  Span                   m_Segments; /**< The table entries that the grid reads. */
  TableLayout            m_Layout;
  Pieces                 m_Pieces;
  TraceFilter            m_Filter;
  mutable TraceFilter    m_Transposed;
  mutable std::once_flag m_TransposedOnce;
};
} // namespace itk::pat
