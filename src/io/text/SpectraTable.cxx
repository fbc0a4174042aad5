#include "io/text/SpectraTable.h"

#include "core/Refuse.h"
#include "core/Text.h"

#include <algorithm>
#include <map>

namespace itk::pat
{
namespace
{
bool
NamesWavelengths(const ColumnName & name)
{
  return name.Has({ "nm", "wavelength", "wavelengths", "lambda", "wl", "\u03BB" }) || Lower(name.unit) == "nm";
}

/** Without its unit, and for blood in our spelling. */
std::string
ChromophoreOfColumn(std::string_view header)
{
  static const std::map<std::string, std::vector<std::string>> spellings{
    { "hb", { "hb", "hhb", "hbr", "deoxy", "deoxyhb", "deoxyhemoglobin", "deoxyhaemoglobin" } },
    { "hbo2", { "hbo2", "hbo\u2082", "hbo", "o2hb", "oxy", "oxyhb", "oxyhemoglobin", "oxyhaemoglobin" } }
  };
  std::string name = Printable(Lower(Trim(header.substr(0, header.find_first_of("([")))));
  std::string joined = name;
  joined.erase(std::remove_if(joined.begin(), joined.end(), [](char c) { return c == ' ' || c == '-' || c == '_'; }),
               joined.end());
  for (const auto & [ours, others] : spellings)
  {
    name = IsAmong(joined, others) ? ours : name;
  }
  return name;
}

double
NanometresPer(const ColumnName & name, const Table & table)
{
  constexpr double NanometresPerMillimetre = 1e6;
  if (name.unit.empty() || Lower(name.unit) == "nm")
  {
    return 1.0;
  }
  const std::optional<double> factor = UnitFactor(name.unit, Quantity::Length);
  if (!factor)
  {
    Refuse("The wavelengths in ", table.name, " have the unit ", Quoted(name.unit, 40), ". Give them in nm.");
  }
  return NanometresPerMillimetre * *factor;
}
} // namespace

void
AddSpectraFromTable(const Table & table, ChromophoreSpectra & spectra)
{
  const std::vector<std::string> & header = table.header;
  const auto                       named = std::find_if(
    header.begin(), header.end(), [](const std::string & cell) { return NamesWavelengths(ColumnName(cell)); });
  if (named == header.end() || table.columns < 2)
  {
    Refuse(table.name,
           " is no table of spectra. That needs a header, such as nm,hb,hbo2: the wavelength, and a name for each "
           "chromophore.");
  }
  const auto   ofWavelengths = static_cast<std::size_t>(named - header.begin());
  const double factor = NanometresPer(ColumnName(*named), table);
  for (std::size_t column = 0; column < table.columns; ++column)
  {
    const std::string name = ChromophoreOfColumn(header[column]);
    const bool        onlyCounts = name.empty() ? column == 0 : IsAmong(name, { "index", "id", "#", "no", "number" });
    if (column == ofWavelengths || onlyCounts || table.IsAllWords(column))
    {
      continue;
    }
    std::vector<double> wavelengths;
    std::vector<double> extinctions;
    for (std::size_t row = 0; row < table.rows; ++row)
    {
      // Spectra that were measured at different wavelengths leave gaps in each other's rows.
      if (const std::string * word = table.WordAt(row, column); word == nullptr || !word->empty())
      {
        wavelengths.push_back(factor * table.NumberAt(row, ofWavelengths));
        extinctions.push_back(table.NumberAt(row, column));
      }
    }
    spectra.AddChromophore(name, wavelengths, extinctions);
  }
}
} // namespace itk::pat
