// The laser pulses of a simulation, and how strongly each source answers them.
#pragma once

#include "command/Options.h"
#include "itkChromophoreSpectra.h"

namespace itk::pat
{
/** One pulse at each wavelength of --nm, or else a single one. */
class Illumination
{
public:
  /** An image counts as one source. */
  Illumination(const Options & options, std::size_t sources);

  [[nodiscard]] std::size_t
  Pulses() const
  {
    return std::max<std::size_t>(wavelengths.size(), 1);
  }

  /** What each source's amplitude is multiplied by: the pulse's energy, and the absorption of 1 mol/l of its blood. */
  [[nodiscard]] std::vector<double>
  Factors(std::size_t pulse) const;

  std::vector<double> wavelengths;
  std::vector<double> energies; /**< One for each pulse, or none. */

private:
  std::vector<double>         m_Saturations;
  ChromophoreSpectra::Pointer m_Blood = ChromophoreSpectra::New();
};
} // namespace itk::pat
