#include "core/PulseLists.h"

#include "core/Memory.h"
#include "core/Refuse.h"

#include <algorithm>
#include <optional>

namespace itk::pat
{
namespace
{
/** One way to read a list: it runs along some axes, over all their steps or over the chosen ones. */
struct Reading
{
  std::vector<bool> runsAlong;
  bool              onlyChosen;
};

/** Nothing if the list does not have the length that this reading needs. */
std::optional<std::vector<double>>
Spread(const std::vector<double> & given, const std::vector<StackAxis> & axes, const Reading & reading)
{
  // For each sinogram that is meant: its place in the stack, and its place in the list.
  std::vector<std::pair<std::size_t, std::size_t>> places{ { 0, 0 } };
  std::size_t                                      sinograms = 1;
  std::size_t                                      listed = 1;
  for (std::size_t n = 0; n < axes.size(); ++n)
  {
    const StackAxis & axis = axes[n];
    const bool        picks = reading.onlyChosen && !axis.chosen.empty();
    const std::size_t steps = picks ? axis.chosen.size() : axis.length;
    decltype(places)  longer;
    for (const auto & [inStack, inList] : places)
    {
      for (std::size_t step = 0; step < steps; ++step)
      {
        longer.emplace_back(inStack * axis.length + (picks ? axis.chosen[step] : step),
                            reading.runsAlong[n] ? inList * steps + step : inList);
      }
    }
    places = std::move(longer);
    sinograms *= axis.length;
    listed *= reading.runsAlong[n] ? steps : 1;
  }
  if (listed != given.size())
  {
    return {};
  }
  std::vector<double> energies(sinograms, 1.0);
  for (const auto & [inStack, inList] : places)
  {
    energies[inStack] = given[inList];
  }
  return energies;
}
} // namespace

std::vector<double>
SpreadEnergies(const std::vector<double> & given, const std::vector<StackAxis> & axes)
{
  Sizes             shape;
  std::vector<bool> wavelengths;
  std::size_t       perFrame = 1;
  for (const StackAxis & axis : axes)
  {
    if (!axis.chosen.empty() && *std::max_element(axis.chosen.begin(), axis.chosen.end()) >= axis.length)
    {
      Refuse("An index is chosen that lies beyond an axis of length ", axis.length, ".");
    }
    shape.push_back(axis.length);
    wavelengths.push_back(axis.ofWavelengths);
    perFrame *= axis.ofWavelengths ? axis.length : 1;
  }
  constexpr double BytesPerSinogram = 5 * sizeof(double); // its energy, and its two places in two lists
  RequireMemory(BytesPerSinogram * ValueCount(shape), "A stack of that many frames", "Check the file.");

  const std::vector<bool> all(axes.size(), true);
  const std::vector<bool> none(axes.size(), false);
  std::vector<Reading>    readings{ { all, false }, { wavelengths, false }, { all, true }, { wavelengths, true } };
  for (std::size_t n = 0; n < axes.size(); ++n)
  {
    readings.push_back({ none, false });
    readings.back().runsAlong[n] = true;
  }
  readings.push_back({ none, false });
  for (const Reading & reading : readings)
  {
    if (std::optional<std::vector<double>> energies = Spread(given, axes, reading))
    {
      return std::move(*energies);
    }
  }
  Refuse("There are ",
         given.size(),
         " pulse energies for ",
         ValueCount(shape) / static_cast<double>(perFrame),
         " frame(s) of ",
         perFrame,
         " wavelength(s). Give one for each sinogram, for each wavelength or for each frame.");
}
} // namespace itk::pat
