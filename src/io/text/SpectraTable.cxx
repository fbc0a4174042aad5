#include "io/text/SpectraTable.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "io/text/TableLines.h"

#include <algorithm>
#include <cmath>
#include <map>

namespace itk::pat
{
namespace
{
constexpr std::string_view Numerals = "0123456789";

/** Also "lambda2" and "nm.1", but neither "dye (nM)" nor the particles "gold 50 nm". */
bool
NamesWavelengths(const std::string & header)
{
  ColumnName name(header);
  const bool hasNumber = header.find_first_of(Numerals) < Lower(header).rfind("nm");
  for (std::string & word : name.words)
  {
    word.erase(word.find_last_not_of(Numerals) + 1);
  }
  return name.Has({ "wavelength", "wavelengths", "lambda", "wl", "\u03BB" }) ||
         ((name.Has({ "nm" }) || Lower(name.unit) == "nm") && !hasNumber && name.unit != "nM");
}

/** The words of a column's name in one, without those that only say what its numbers are. */
std::string
SubstanceOf(std::string name)
{
  std::replace(name.begin(), name.end(), '_', ' ');
  std::string joined;
  for (const std::string_view word : tabular::CutLine(name, ' '))
  {
    const bool describes =
      IsUnit(word) || word == "1/" ||
      IsAmong(std::string(word), { "e", "eps", "epsilon", "\u03B5", "molar", "ext", "extinction", "coefficient" });
    joined += describes ? "" : word;
  }
  joined.erase(std::remove(joined.begin(), joined.end(), '-'), joined.end());
  std::replace(joined.begin(), joined.end(), '0', 'o'); // Hb02
  return joined;
}

/** Without its unit, and for blood in our spelling. */
std::string
ChromophoreOfColumn(std::string_view header)
{
  static const std::map<std::string, std::vector<std::string>> spellings{
    { "hb", { "hb", "hhb", "hbr", "deoxy", "deoxyhb", "deoxyhemoglobin", "deoxyhaemoglobin" } },
    { "hbo2", { "hbo2", "hbo\u2082", "hbo", "o2hb", "oxy", "oxyhb", "oxyhemoglobin", "oxyhaemoglobin" } }
  };
  std::string       name = Printable(Lower(Trim(header.substr(0, header.find_first_of("([")))));
  const std::string joined = SubstanceOf(name);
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

/** Words only, of which none is a number in a form that we cannot read. */
bool
HoldsNoFigures(const Table & table, std::size_t column)
{
  for (std::size_t row = 0; row < table.rows; ++row)
  {
    const std::string * word = table.WordAt(row, column);
    if (word == nullptr || word->find_first_of(Numerals) == 0)
    {
      return false;
    }
  }
  return true;
}

/** Spectra that were measured at different wavelengths leave gaps in each other's rows. A spreadsheet's error is none.
 */
bool
IsGap(const Table & table, std::size_t row, std::size_t column)
{
  const std::string * word = table.WordAt(row, column);
  return word == nullptr ? std::isnan(table.At(row, column))
                         : tabular::MarksAMissingNumber(*word) && !StartsWith(*word, "#");
}

/** Of spectra side by side, each follows its wavelengths, unless the table ends with a column of those. */
std::size_t
WavelengthColumnOf(std::size_t column, const std::vector<std::size_t> & candidates, const Table & table)
{
  const auto next = std::upper_bound(candidates.begin(), candidates.end(), column);
  const bool endsWithThem = candidates.back() + 1 == table.columns && candidates.front() > 0;
  return next == candidates.begin() || endsWithThem ? *next : next[-1];
}
} // namespace

std::vector<std::string>
AddSpectraFromTable(const Table & table, ChromophoreSpectra & spectra)
{
  const std::vector<std::string> & header = table.header;
  std::vector<std::size_t>         ofWavelengths;
  std::vector<std::size_t>         ofChromophores;
  std::vector<std::string>         warnings;
  const auto                       passOver = [&](const std::string & name) {
    warnings.push_back("The column " + Quoted(name, 40) + " of " + table.name +
                       " holds no numbers, and is passed over.");
  };
  for (std::size_t column = 0; column < header.size(); ++column)
  {
    const std::string name = ChromophoreOfColumn(header[column]);
    if (NamesWavelengths(header[column]))
    {
      ofWavelengths.push_back(column);
    }
    else if (name.empty() ? column == 0 || table.IsAllWords(column)
                          : IsAmong(name, { "index", "id", "#", "no", "number" }))
    {
      continue;
    }
    else if (HoldsNoFigures(table, column))
    {
      passOver(header[column]);
    }
    else
    {
      ofChromophores.push_back(column);
    }
  }
  if (!table.emptyEnd.empty())
  {
    passOver(table.emptyEnd);
  }
  if (ofWavelengths.empty() || ofChromophores.empty())
  {
    Refuse(table.name,
           " is no table of spectra. That needs a header, such as nm,hb,hbo2: the wavelength, and a name for each "
           "chromophore.");
  }
  for (const std::size_t column : ofChromophores)
  {
    const std::size_t   beside = WavelengthColumnOf(column, ofWavelengths, table);
    const double        factor = NanometresPer(ColumnName(header[beside]), table);
    std::vector<double> wavelengths;
    std::vector<double> extinctions;
    for (std::size_t row = 0; row < table.rows; ++row)
    {
      if (!IsGap(table, row, column))
      {
        wavelengths.push_back(factor * table.NumberAt(row, beside));
        extinctions.push_back(table.NumberAt(row, column));
      }
    }
    spectra.AddChromophore(ChromophoreOfColumn(header[column]), wavelengths, extinctions);
  }
  return warnings;
}
} // namespace itk::pat
