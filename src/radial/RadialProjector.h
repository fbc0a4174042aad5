// Joins the trace filters to the hot loops: filter and backproject, or splat and filter.
#pragma once

#include "itkPhotoacousticSettings.h"
#include "radial/Tabulator.h"

#include <mutex>
#include <vector>

namespace itk::pat
{
/** Called when the image of a frame has been written. */
using FrameCallback = std::function<void(std::size_t frame)>;

/** The number of frames that are best backprojected together: BundleWidth, or 1. */
std::size_t
FramesAtOnce(std::size_t detectors, std::size_t samples, const Grid & grid);

class RadialProjector : public Projector
{
public:
  /** `step` separates the radii at which filtered traces are tabulated. */
  RadialProjector(Recording recording, const RadialSource & source, const Grid & grid, double step);

  void
  Backproject(const float * traces, const Grid & part, float * image, const Workers & workers) const override;

  /** The same for up to BundleWidth frames, which share the work of finding distances. Their images are written in
   * order, with done() after each, so they may be one and the same. */
  void
  BackprojectTogether(const std::vector<Frame> & frames,
                      const Grid &               part,
                      const Workers &            workers,
                      const FrameCallback &      done) const;

  void
  Project(const float * image, float * traces, const Workers & workers) const override;

private:
  [[nodiscard]] std::vector<KernelDetector>
  Place(const Grid & grid, std::size_t first, std::size_t count) const;

  /** For each block, its sums as [pixel][frame]. */
  [[nodiscard]] std::vector<std::vector<float>>
  SumBundle(const std::vector<Frame> & frames,
            const Grid &               part,
            const std::vector<Block> & blocks,
            const Workers &            workers) const;

  /** For the batch of detectors from `first` on, and a part of the grid that begins at a node of the delays. */
  [[nodiscard]] Paths
  PathsOf(const Grid & part, std::size_t first, const Workers & workers) const;

  /** False where the loops for a uniform medium serve, which are faster. */
  [[nodiscard]] bool
  NeedsPaths() const
  {
    return !m_Medium.IsEmpty() || m_Recording.fNumber > 0.0;
  }

  /** How many pixels a part must grow by, along x and y, to begin at a node of the delays. */
  [[nodiscard]] Extent
  PastNode(const Grid & part) const;

  Recording              m_Recording;
  Grid                   m_Grid;
  double                 m_Step;
  DelayPlan              m_Medium;
  Tabulator              m_Tables;
  mutable DelayTable     m_Delays; /**< Traced when they are first needed, on that caller's threads. */
  mutable std::mutex     m_DelaysLock;
  mutable TraceFilter    m_Transposed;
  mutable std::once_flag m_TransposedOnce;
};
} // namespace itk::pat
