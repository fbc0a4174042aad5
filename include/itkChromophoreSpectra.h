#ifndef itkChromophoreSpectra_h
#define itkChromophoreSpectra_h

#include "itkDataObject.h"
#include "itkObjectFactory.h"
#include "itkPhotoacousticMacro.h"

#include <string>
#include <vector>

namespace itk
{
/** \class ChromophoreSpectra
 * \brief The extinction spectra of the substances that SpectralUnmixingImageFilter tells apart. It starts empty.
 *
 * Names are kept in lower case. Blood is "hb" (deoxyhaemoglobin) and "hbo2" (oxyhaemoglobin).
 * \ingroup Photoacoustic
 */
class Photoacoustic_EXPORT ChromophoreSpectra : public DataObject
{
public:
  itkPhotoacousticClassMacro(ChromophoreSpectra, DataObject);
  itkNewMacro(Self);

  /** "hb", "hbo2" and "icg" are in 1/(cm M). For "water", "lipid" and "melanin", GetAbsorption() is that of the pure
   * substance in 1/cm, so that concentrations are shares of the volume. docs/unmixing.md has the ranges and sources. */
  void
  AddBuiltIn(const std::string & name);

  /** "hb" and "hbo2". */
  void
  AddBlood();

  /** A spectrum of your own, at wavelengths in nm, in any order. Between them it runs along straight lines. */
  void
  AddChromophore(const std::string &         name,
                 const std::vector<double> & wavelengths,
                 const std::vector<double> & extinctions);

  std::vector<std::string>
  GetNames() const;

  /** The points of a spectrum, by rising wavelength. */
  std::vector<double>
  GetWavelengths(const std::string & name) const;
  std::vector<double>
  GetExtinctions(const std::string & name) const;

  /** It throws for a wavelength beyond the spectrum. */
  double
  GetExtinction(const std::string & name, double wavelength) const;

  /** That of a concentration of 1: 2.303 times the extinction. */
  double
  GetAbsorption(const std::string & name, double wavelength) const;

protected:
  ChromophoreSpectra() = default;
  ~ChromophoreSpectra() override = default;

  void
  PrintSelf(std::ostream & os, Indent indent) const override;

private:
  struct Chromophore
  {
    std::string         name;
    std::vector<double> wavelengths;
    std::vector<double> extinctions;
  };

  const Chromophore &
  Find(const std::string & name) const;

  std::vector<Chromophore> m_Chromophores;
};
} // namespace itk

#endif
