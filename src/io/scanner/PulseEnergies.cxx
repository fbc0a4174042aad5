#include "io/scanner/PulseEnergies.h"

#include "core/Memory.h"
#include "core/PulseLists.h"
#include "core/Quantile.h"
#include "core/Refuse.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
namespace
{
/** How far apart in a list the energies of neighbouring frames and wavelengths are. */
struct ListOrder
{
  std::size_t frame = 0;
  std::size_t wavelength = 0;
};

/** Of one for all, for each frame, for each wavelength, or for each sinogram in either order; else nothing. */
std::optional<ListOrder>
OrderInFile(const StoredEnergies & stored, std::size_t frames, std::size_t wavelengths)
{
  const std::size_t count = stored.joules.size();
  if (count == frames * wavelengths)
  {
    const bool wavelengthsFirst = stored.shape == Sizes{ wavelengths, frames } && wavelengths != frames;
    return wavelengthsFirst ? ListOrder{ 1, frames } : ListOrder{ wavelengths, 1 };
  }
  if (count == frames || count == wavelengths)
  {
    return count == frames ? ListOrder{ 1, 0 } : ListOrder{ 0, 1 };
  }
  return count == 1 ? std::optional(ListOrder{}) : std::nullopt;
}

/** From J to mJ. */
std::vector<double>
OneForEach(const std::vector<double> & list, ListOrder order, const WaveDataInformation & information)
{
  const std::size_t wavelengths = information.numberOfWavelengths;
  RequireMemory(sizeof(double) * ValueCount({ information.numberOfFrames, wavelengths }),
                "A stack of that many frames",
                "Check the file.");
  std::vector<double> energies(information.numberOfFrames * wavelengths);
  for (std::size_t n = 0; n < energies.size(); ++n)
  {
    energies[n] = MillijoulesPerJoule * list[n / wavelengths * order.frame + n % wavelengths * order.wavelength];
  }
  return energies;
}

/** A laser's energy varies far more with the wavelength than from pulse to pulse, so a pulse whose energy is NaN gets
 * the median at its wavelength. Gives the number of such pulses, or nothing if a wavelength has no energy at all. */
std::optional<std::size_t>
FillMissingEnergies(std::vector<double> & energies, std::size_t wavelengths)
{
  std::size_t filled = 0;
  for (std::size_t wavelength = 0; wavelength < wavelengths; ++wavelength)
  {
    std::vector<double> known;
    Sizes               missing;
    for (std::size_t n = wavelength; n < energies.size(); n += wavelengths)
    {
      std::isnan(energies[n]) ? missing.push_back(n) : known.push_back(energies[n]);
    }
    if (known.empty())
    {
      return {};
    }
    const double median = Median(std::move(known));
    for (const std::size_t n : missing)
    {
      energies[n] = median;
    }
    filled += missing.size();
  }
  return filled;
}

/** Leaves one energy for each sinogram, or none. Gives what the user must know of that, if anything. */
std::string
CompleteEnergies(WaveDataInformation & information)
{
  std::vector<double> & energies = information.pulseEnergies;
  const bool            fits = energies.size() == information.numberOfFrames * information.numberOfWavelengths;
  const std::optional<std::size_t> filled =
    fits ? FillMissingEnergies(energies, information.numberOfWavelengths) : std::nullopt;
  if (!filled)
  {
    energies.clear();
    information.usuallyDivided = false;
    return Text("The file's pulse energies ",
                fits ? "are missing at a whole wavelength" : "are not one for each sinogram",
                ", so none is applied. Give them with --pulse-energy.");
  }
  return *filled == 0 ? ""
                      : Text("The file lacks the energy of ",
                             *filled,
                             " pulse(s). Each is taken to be the median at its wavelength.");
}
} // namespace

std::vector<double>
SettleEnergies(StoredScan & scan, std::optional<bool> asked, const std::vector<double> & given)
{
  WaveDataInformation &       information = scan.information;
  const std::size_t           frames = information.numberOfFrames;
  const std::size_t           wavelengths = information.numberOfWavelengths;
  const std::vector<double> & joules = scan.energies.joules;
  // In IPASC, 0 says that they are accounted for.
  const bool listed = std::any_of(joules.begin(), joules.end(), [](double energy) { return energy != 0.0; });
  if (const std::optional<ListOrder> order = OrderInFile(scan.energies, frames, wavelengths); listed && order)
  {
    information.pulseEnergies = OneForEach(joules, *order, information);
    // With as many frames as wavelengths, a table or a list may be meant the other way round.
    if (frames == wavelengths && scan.energies.shape.size() == (joules.size() == frames ? 1U : 2U) && given.empty() &&
        information.pulseEnergies != OneForEach(joules, { order->wavelength, order->frame }, information))
    {
      Warn(information,
           Concern::DoubtfulFile,
           Text("The file has as many frames as wavelengths, so its pulse energies could be read in two ways. They are "
                "taken as ",
                joules.size() == frames ? "one for each frame" : "[frame, wavelength]",
                "; a list with --pulse-energy overrules that."));
    }
  }
  information.hasPulseEnergies = listed || !information.pulseEnergies.empty();
  const std::string doubt = information.pulseEnergies.empty() ? "" : CompleteEnergies(information);
  const bool        divide = asked.value_or(information.usuallyDivided);
  if (!given.empty())
  {
    for (const double energy : given)
    {
      RequirePositive(energy, "A pulse energy");
    }
    information.dividedByPulseEnergy = true;
    return SpreadEnergies(given, { { frames, false }, { wavelengths, true } });
  }
  if (!information.hasPulseEnergies)
  {
    return {};
  }
  if (divide && information.pulseEnergies.size() != frames * wavelengths)
  {
    Refuse("The pulse energies of ",
           scan.array->name,
           " do not fit its ",
           frames,
           " frame(s) of ",
           wavelengths,
           " wavelength(s). Give the right ones with --pulse-energy, or none.");
  }
  if (!doubt.empty())
  {
    Warn(information, Concern::DoubtfulFile, doubt);
  }
  information.dividedByPulseEnergy = divide;
  (divide ? information.applied : information.notApplied).emplace_back(WaveDataInformation::PulseEnergiesField);
  return divide ? information.pulseEnergies : std::vector<double>();
}
} // namespace itk::pat
