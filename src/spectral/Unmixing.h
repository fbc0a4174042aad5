// Linear spectral unmixing: at each pixel, the concentrations whose spectra fit its values best.
#pragma once

#include "core/Workers.h"
#include "spectral/Spectrum.h"

#include <memory>

namespace itk::pat
{
/** Planned once for a set of wavelengths, then applied to frames. */
class Unmixing
{
public:
  /** `maps` are chromophores, "total" and "so2"; none means all that there are. It refuses wavelengths that cannot tell
   * the spectra apart. */
  Unmixing(const std::vector<Spectrum> & spectra,
           const std::vector<double> &   wavelengths,
           std::vector<std::string>      maps,
           bool                          nonnegative);

  [[nodiscard]] const std::vector<std::string> &
  Maps() const
  {
    return m_Maps;
  }

  /** Of the spectra, each scaled to length 1: the most by which the fit magnifies a relative error. */
  [[nodiscard]] double
  Condition() const
  {
    return m_Condition;
  }

  /** Empty unless the wavelengths hardly tell the spectra apart. */
  [[nodiscard]] const std::string &
  Warning() const
  {
    return m_Warning;
  }

  /** From [frame][wavelength][pixel] to [frame][map][pixel]. A pixel that is not finite somewhere is NaN in all maps.
   */
  void
  Apply(const float * images, std::size_t frames, std::size_t pixels, float * maps, const Workers & workers) const;

private:
  class Fit;
  struct Design;

  std::shared_ptr<const Design> m_Design;
  std::vector<std::string>      m_Maps;
  std::vector<std::size_t>      m_Sources; /**< For each map: its chromophore, or one of the two places after those. */
  std::size_t                   m_Deoxy = 0;
  std::size_t                   m_Oxy = 0;
  bool                          m_HasBlood = false;
  bool                          m_Nonnegative;
  double                        m_Condition = 0.0;
  std::string                   m_Warning;
};
} // namespace itk::pat
