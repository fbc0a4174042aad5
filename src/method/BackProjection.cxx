#include "method/BackProjection.h"

namespace itk::pat
{
namespace
{
/** Over the grid's Nyquist limit: the most that a table at half a pixel holds. It passes the grid's whole band along
 * the axes. */
constexpr double AntialiasBand = 1.6;
} // namespace

BackProjection::BackProjection(const Acquisition & acquisition,
                               const Grid &        grid,
                               const Settings &    settings,
                               const Workers &     workers)
  : m_Waves(PlanInversionFormula(acquisition,
                                 grid,
                                 settings.completeTail,
                                 settings.antialias ? AntialiasBand * Pi / SpacingRange(grid).low : HUGE_VAL,
                                 settings.refinement))
  , m_Conditioning(acquisition, grid, settings)
  , m_Finishing(acquisition, grid, nullptr, m_Conditioning.BlurLeft(), settings, workers)
{}

void
BackProjection::Apply(const Batch & batch, const Grid & part, const Workers & workers)
{
  const auto finish = [&](std::size_t frame, const ImageReport & report, const Workers & rest) {
    m_Finishing.Apply(batch, frame, part, report, rest);
  };
  m_Conditioning.Backproject(m_Waves, batch.frames, batch.damping, part, workers, m_Finishing.ShareBefore(), finish);
}
} // namespace itk::pat
