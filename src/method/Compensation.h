// Undoes a medium's attenuation in the traces, as far as their noise allows.
#pragma once

#include "method/Losses.h"

namespace itk::pat
{
/** Planned once; an instance serves one caller at a time. */
class Compensation
{
public:
  Compensation(const Acquisition & acquisition, const Grid & grid);

  /** Without a damping, the sinogram's noise decides. It gives the one that was used. Input and output may be the same
   * memory. */
  double
  Apply(const float * traces, std::optional<double> damping, float * compensated, const Workers & workers) const;

private:
  /** The damping that makes the image's expected error least, at the given level if there is one. */
  [[nodiscard]] Attenuation::Damping
  Choose(const float * traces, std::optional<double> level) const;

  Acquisition          m_Acquisition;
  Grid                 m_Grid;
  Attenuation::Setting m_Setting;
  std::vector<double>  m_Depths; /**< The lengths of tissue that the waves from the grid typically cross. */

  /** The frames of a scan mostly choose the same. */
  mutable std::optional<Attenuation> m_Inverse;
  mutable Attenuation::Damping       m_Damping;
};
} // namespace itk::pat
