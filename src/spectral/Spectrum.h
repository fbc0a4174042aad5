// A chromophore's extinction over the wavelength.
#pragma once

#include <string>
#include <vector>

namespace itk::pat
{
/** The two chromophores of blood, and the two maps that follow from them. */
constexpr const char * DeoxyName = "hb";
constexpr const char * OxyName = "hbo2";
constexpr const char * TotalName = "total";
constexpr const char * SaturationName = "so2";

/** Absorption is this times extinction times concentration: ln 10, to the digits that are published with the spectra.
 */
constexpr double AbsorptionPerExtinction = 2.303;

struct Spectrum
{
  /** Sorts the points, and refuses those that make no spectrum. */
  void
  Settle();

  /** Along straight lines between the points. It refuses a wavelength beyond them. */
  [[nodiscard]] double
  At(double wavelength) const;

  std::string         name;
  std::vector<double> wavelengths{}; /**< In nm. */
  std::vector<double> extinctions{};
};
} // namespace itk::pat
