// The two ways to sum waves over detectors and grid points stand behind this interface.
#pragma once

#include "core/Workers.h"
#include "medium/Contrast.h"
#include "trace/RadialFilter.h"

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

  Contrast contrast{};  /**< Of the medium. */
  double fNumber = 0.0; /**< A pixel hears an aperture of its depth over this; 0 for all detectors. It needs normals. */
  ProjectorKind projector = ProjectorKind::Automatic;

  [[nodiscard]] float
  Gain(std::size_t detector) const
  {
    return static_cast<float>(gains.empty() ? 1.0 : gains[detector]);
  }
};

/** Links traces [detector][time] with copies of one radial source at the points of a grid. Planned once, applied often.
 */
class Projector
{
public:
  virtual ~Projector() = default;

  /** image(x) = sum_i gain_i sum_j weight_j g_ij P(|x - z_i| + delay, t_j), on `part`: the grid, or a box of its
   * points. With TimeWeight::Universal each detector's term is multiplied by |n_i . (x - z_i)|. */
  virtual void
  Backproject(const float * traces, const Grid & part, float * image, const Workers & workers) const = 0;

  /** The transpose of Backproject on the whole grid: with TimeWeight::None, the sources' wave data. */
  virtual void
  Project(const float * image, float * traces, const Workers & workers) const = 0;
};
} // namespace itk::pat
