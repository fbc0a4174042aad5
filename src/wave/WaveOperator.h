// The wave operator W on a grid and its transpose, for any basis.
#pragma once

#include "basis/Basis.h"
#include "basis/Stencil.h"
#include "radial/RadialProjector.h"

#include <memory>

namespace itk::pat
{
/** The wave data of the functions at the points of a grid, and inner products with them.
 * It chooses the radial source, the table step and the projector, which says what is summed. */
class WaveOperator
{
public:
  /** For the translates of a generator. `refinement` divides the table step of half a pixel; 0 leaves it to this class.
   */
  WaveOperator(Recording recording, const Basis & basis, const Grid & lattice, unsigned refinement);

  /** For points of the given mass, without the wavenumbers above `cutoff`. */
  WaveOperator(Recording recording, const Grid & grid, double mass, double cutoff, unsigned refinement);

  /** For the band-limited function that an image's pixels sample. */
  WaveOperator(Recording recording, const Grid & grid, unsigned refinement);

  void
  Backproject(const float * traces, const Grid & part, float * image, const Workers & workers) const;

  /** Called when a frame's image has been written, with the workers for the rest of that frame's share of the progress.
   */
  using Finish = std::function<void(std::size_t frame, const Workers &)>;

  /** The same for any number of frames, in bundles where that is faster. Their images are written in order, and each
   * is finished before the next is written, so they may be one and the same.
   * `share` is the part of the progress that the sums take. */
  void
  Backproject(const std::vector<Frame> & frames,
              const Grid &               part,
              const Workers &            workers,
              double                     share,
              const Finish &             finish) const;

  void
  Project(const float * image, float * traces, const Workers & workers) const;

  [[nodiscard]] ProjectorKind
  UsedProjector() const
  {
    return m_Radial != nullptr ? ProjectorKind::Radial : ProjectorKind::Fourier;
  }

private:
  void
  PlanProjector(Recording recording, const RadialSource & source, const Grid & grid, double step);

  void
  PlanOnFinerGrid(Recording recording, const Basis & basis, unsigned refinement);

  void
  PlanPoints(Recording recording, const Grid & grid, double mass, double cutoff, unsigned refinement);

  [[nodiscard]] Grid
  Finer(const Grid & grid) const;

  Grid                       m_Grid;
  std::size_t                m_FramesAtOnce;
  std::unique_ptr<Projector> m_Projector;
  const RadialProjector *    m_Radial = nullptr; /**< The same, if it is radial. */

  /** A function that is not radial is a sum of radial ones on a grid this many times finer, with these weights. */
  Shift   m_Subdivision{ 1, 1, 1 };
  Shift   m_Margin{};
  Stencil m_Weights;
};
} // namespace itk::pat
