// Filtered backprojection: the inversion formula, evaluated at each pixel.
#pragma once

#include "method/Conditioning.h"
#include "method/InnerProduct.h"

namespace itk::pat
{
/** Planned once; an instance serves one caller at a time. */
class BackProjection
{
public:
  struct Settings : MethodSettings
  {
    bool completeTail = true;
    bool antialias = true; /**< Leave out waves that are shorter than the grid can show. */
  };

  BackProjection(const Acquisition & acquisition,
                 const Grid &        grid,
                 const Settings &    settings,
                 const Workers &     workers);

  /** `part` is the grid or, without a regularization, a box of its points. */
  void
  Apply(const Batch & batch, const Grid & part, const Workers & workers);

private:
  WaveOperator m_Waves;
  Conditioning m_Conditioning;
  Finishing    m_Finishing;
};
} // namespace itk::pat
