#include "itkChromophoreSpectra.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "spectral/Published.h"

#include <algorithm>

namespace itk
{
using namespace pat;

void
ChromophoreSpectra::AddBuiltIn(const std::string & name)
{
  std::vector<std::string> names;
  for (const Spectrum & spectrum : PublishedSpectra())
  {
    if (spectrum.name == Lower(name))
    {
      this->AddChromophore(spectrum.name, spectrum.wavelengths, spectrum.extinctions);
      return;
    }
    names.push_back(spectrum.name);
  }
  Refuse("No spectrum of '", name, "' is built in, only those of ", Join(names, ", "), ". Give it in a table.");
}

void
ChromophoreSpectra::AddBlood()
{
  this->AddBuiltIn(DeoxyName);
  this->AddBuiltIn(OxyName);
}

void
ChromophoreSpectra::AddChromophore(const std::string &         name,
                                   const std::vector<double> & wavelengths,
                                   const std::vector<double> & extinctions)
{
  Spectrum                 spectrum{ Lower(name), wavelengths, extinctions };
  std::vector<std::string> taken = this->GetNames();
  taken.insert(taken.end(), { "", TotalName, SaturationName });
  if (std::count(taken.begin(), taken.end(), spectrum.name) > 0 || name.find(',') != std::string::npos)
  {
    Refuse("A chromophore cannot be named '",
           name,
           "': each needs a name of its own, without a comma, and neither total nor so2.");
  }
  spectrum.Settle();
  m_Chromophores.push_back({ spectrum.name, spectrum.wavelengths, spectrum.extinctions });
  this->Modified();
}

std::vector<std::string>
ChromophoreSpectra::GetNames() const
{
  std::vector<std::string> names(m_Chromophores.size());
  std::transform(
    m_Chromophores.begin(), m_Chromophores.end(), names.begin(), [](const Chromophore & one) { return one.name; });
  return names;
}

auto
ChromophoreSpectra::Find(const std::string & name) const -> const Chromophore &
{
  const auto found = std::find_if(
    m_Chromophores.begin(), m_Chromophores.end(), [&name](const Chromophore & one) { return one.name == Lower(name); });
  if (found == m_Chromophores.end())
  {
    Refuse("There is no chromophore '", name, "'.");
  }
  return *found;
}

std::vector<double>
ChromophoreSpectra::GetWavelengths(const std::string & name) const
{
  return this->Find(name).wavelengths;
}

std::vector<double>
ChromophoreSpectra::GetExtinctions(const std::string & name) const
{
  return this->Find(name).extinctions;
}

double
ChromophoreSpectra::GetExtinction(const std::string & name, double wavelength) const
{
  return Spectrum{ name, this->GetWavelengths(name), this->GetExtinctions(name) }.At(wavelength);
}

double
ChromophoreSpectra::GetAbsorption(const std::string & name, double wavelength) const
{
  return AbsorptionPerExtinction * this->GetExtinction(name, wavelength);
}

void
ChromophoreSpectra::PrintSelf(std::ostream & os, Indent indent) const
{
  Superclass::PrintSelf(os, indent);
  for (const Chromophore & one : m_Chromophores)
  {
    os << indent << one.name << ": from " << one.wavelengths.front() << " to " << one.wavelengths.back() << " nm\n";
  }
}
} // namespace itk
