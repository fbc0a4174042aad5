// What both direct methods do to an image last: mask it, and regularise it.
#pragma once

#include "regularize/ImageRegularizer.h"

#include <optional>

namespace itk::pat
{
/** What every reconstruction is told, beside the acquisition and the grid. */
struct MethodSettings
{
  RegularizationTerms regularization{};
  bool                maskOutside = true;
  unsigned            refinement = 0; /**< See WaveOperator. */
};

class Finishing
{
public:
  /** `basis` is the one that the image lies in, or null. `blur` is what a penalty is to undo, or empty. */
  Finishing(const Acquisition &    acquisition,
            const Grid &           grid,
            const Basis *          basis,
            const RadialBlur &     blur,
            const MethodSettings & settings,
            const Workers &        workers);

  [[nodiscard]] bool
  Regularizes() const
  {
    return m_Regularizer.has_value();
  }

  /** The share of a frame's progress that comes before this. */
  [[nodiscard]] double
  ShareBefore() const
  {
    return Regularizes() ? 0.5 : 1.0;
  }

  /** Finishes the image of a batch's frame and announces it. `soFar` reports on the work before this.
   * `part` is the grid or, without a regularization, a box of its points. */
  void
  Apply(const Batch & batch, std::size_t frame, const Grid & part, const ImageReport & soFar, const Workers & workers);

private:
  std::optional<Ball>                             m_Enclosure;
  std::optional<ImageRegularizer>                 m_Regularizer;
  std::function<ImageNoise(const float * traces)> m_Noise; /**< For automatic strengths. */
};
} // namespace itk::pat
