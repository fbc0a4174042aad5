#include "command/Illumination.h"

namespace itk::pat
{
Illumination::Illumination(const Options & options, std::size_t sources)
  : wavelengths(options.PositiveList(Flag::Nm))
  , m_Saturations(sources)
{
  m_Blood->AddBlood();
  const std::string word = Lower(Trim(options.String(Flag::PulseEnergy)));
  if (word == "auto")
  {
    options.Reject(Flag::PulseEnergy, "simulate has no file to take them from. Give one for each wavelength, in mJ");
  }
  if (word != "none")
  {
    energies = options.PositiveList(Flag::PulseEnergy);
  }
  if (!energies.empty() && energies.size() != Pulses())
  {
    options.Reject(Flag::PulseEnergy, Text("needs one for each of the ", Pulses(), " pulse(s) that --nm asks for"));
  }
  if (options.Has(Flag::Nm) != options.Has(Flag::Saturation))
  {
    Refuse("To simulate blood, give both --nm and --saturation.");
  }
  if (wavelengths.empty())
  {
    return;
  }
  const std::vector<double> given =
    options.Numbers(Flag::Saturation, std::vector(options.Words(Flag::Saturation).size(), Quantity::Plain), 1);
  if (given.size() != 1 && given.size() != sources)
  {
    options.Reject(Flag::Saturation, Text("needs one number, or one for each of the ", sources, " source(s)"));
  }
  for (std::size_t n = 0; n < sources; ++n)
  {
    m_Saturations[n] = given[n % given.size()];
    if (m_Saturations[n] < 0.0 || m_Saturations[n] > 1.0)
    {
      options.Reject(Flag::Saturation, "runs from 0 to 1");
    }
  }
  const std::vector<double> known = m_Blood->GetWavelengths("hb");
  if (const auto [least, most] = std::minmax_element(wavelengths.begin(), wavelengths.end());
      *least < known.front() || *most > known.back())
  {
    options.Reject(Flag::Nm, Text("the spectra of blood run from ", known.front(), " to ", known.back(), " nm"));
  }
}

std::vector<double>
Illumination::Factors(std::size_t pulse) const
{
  std::vector<double> factors(m_Saturations.size(), energies.empty() ? 1.0 : energies[pulse]);
  for (std::size_t n = 0; !wavelengths.empty() && n < factors.size(); ++n)
  {
    factors[n] *= m_Saturations[n] * m_Blood->GetAbsorption("hbo2", wavelengths[pulse]) +
                  (1.0 - m_Saturations[n]) * m_Blood->GetAbsorption("hb", wavelengths[pulse]);
  }
  return factors;
}
} // namespace itk::pat
