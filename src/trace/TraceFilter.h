#pragma once

#include "trace/BandMatrix.h"

#include <vector>

namespace itk::pat
{
/** A matrix of low rank away from a band: y = scatter (scan (gather x)).
 *
 * The gathered values form blocks of `rank`. The scan runs through the blocks and adds to each its neighbour times
 * `decay`, which has a row for each pair of neighbours. With one block there is no scan, and the rank is plainly low.
 */
struct FarField
{
  BandMatrix         gather;
  BandMatrix         scatter;
  std::vector<float> decay{};
  Offset             rank = 0;
  bool               ascending = false;
};

/** A banded matrix plus, unless it is empty, a far field. */
struct TraceStage
{
  BandMatrix band;
  FarField   far{};
};

TraceStage
Transpose(const TraceStage & stage);

/** One linear map applied to every trace: a product of stages, plus a far field that leads from the input to the
 * output. */
class TraceFilter
{
public:
  /** The panels that one thread works in. */
  class Scratch
  {
  public:
    explicit Scratch(const TraceFilter & filter);

    float *
    Input()
    {
      return Panel(0);
    }

  private:
    friend class TraceFilter;
    float *
    Panel(std::size_t which);

    std::size_t        m_PanelSize;
    std::vector<float> m_Memory;
  };

  TraceFilter() = default;

  explicit TraceFilter(std::vector<TraceStage> stages, FarField bypass = {});

  [[nodiscard]] TraceFilter
  Transposed() const;

  /** Filters the panel in scratch.Input(). The result stays valid until the scratch is next used. */
  const float *
  Apply(Scratch & scratch) const;

private:
  std::vector<TraceStage> m_Stages;
  FarField                m_Bypass;
};
} // namespace itk::pat
