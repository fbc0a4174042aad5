#include "spectral/Spectrum.h"

#include "core/Refuse.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace itk::pat
{
void
Spectrum::Settle()
{
  if (wavelengths.empty() || wavelengths.size() != extinctions.size())
  {
    Refuse("The spectrum of ",
           name,
           " has ",
           extinctions.size(),
           " values at ",
           wavelengths.size(),
           " wavelengths. It needs one at each.");
  }
  std::map<double, double> points;
  for (std::size_t n = 0; n < wavelengths.size(); ++n)
  {
    RequirePositive(wavelengths[n], Text("A wavelength in the spectrum of ", name).c_str());
    if (!std::isfinite(extinctions[n]))
    {
      Refuse("The spectrum of ", name, " is not finite at ", wavelengths[n], " nm.");
    }
    if (points.emplace(wavelengths[n], extinctions[n]).first->second != extinctions[n])
    {
      Refuse("The spectrum of ", name, " has two values at ", wavelengths[n], " nm.");
    }
  }
  wavelengths.clear();
  extinctions.clear();
  for (const auto & [wavelength, extinction] : points)
  {
    wavelengths.push_back(wavelength);
    extinctions.push_back(extinction);
  }
}

double
Spectrum::At(double wavelength) const
{
  constexpr double Rounding = 1e-3; // in nm: files hold wavelengths in metres, and in single precision
  if (!(wavelength >= wavelengths.front() - Rounding && wavelength <= wavelengths.back() + Rounding))
  {
    Refuse("The wavelength ",
           wavelength,
           " nm is out of range: the spectrum of ",
           name,
           " runs from ",
           wavelengths.front(),
           " to ",
           wavelengths.back(),
           " nm. Check its unit, leave it out with --wavelength, or give a table with --chromophores.");
  }
  const auto above = static_cast<std::size_t>(std::upper_bound(wavelengths.begin(), wavelengths.end(), wavelength) -
                                              wavelengths.begin());
  if (above == 0 || above == wavelengths.size())
  {
    return above == 0 ? extinctions.front() : extinctions.back();
  }
  const double share = (wavelength - wavelengths[above - 1]) / (wavelengths[above] - wavelengths[above - 1]);
  return extinctions[above - 1] + share * (extinctions[above] - extinctions[above - 1]);
}
} // namespace itk::pat
