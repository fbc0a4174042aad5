#include "itk/Labels.h"

#include "core/Text.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
namespace
{
constexpr const char * WavelengthsKey = "photoacoustic_wavelengths";
constexpr const char * MapsKey = "photoacoustic_maps";
constexpr const char * DimensionKey = "photoacoustic_dimension";
constexpr const char * PulsesKey = "photoacoustic_pulses";
constexpr const char * Unequal = "unequal";

/** None unless all are numbers above 0. */
std::vector<double>
WavelengthsIn(const std::string & text)
{
  std::vector<double> wavelengths;
  for (const std::string_view word : Split(text, ','))
  {
    wavelengths.push_back(ParseNumber(Trim(word)).value_or(0.0));
    if (!(wavelengths.back() > 0.0 && std::isfinite(wavelengths.back())))
    {
      return {};
    }
  }
  return wavelengths;
}
} // namespace

Labels
Labels::Read(const std::function<std::string(const std::string &)> & textOf)
{
  Labels labels;
  labels.wavelengths = WavelengthsIn(textOf(WavelengthsKey));
  if (const std::string maps = textOf(MapsKey); !maps.empty())
  {
    const std::vector<std::string_view> names = Split(maps, ',');
    labels.maps.assign(names.begin(), names.end());
  }
  for (const unsigned dimension : { 2U, 3U })
  {
    labels.dimension = Trim(textOf(DimensionKey)) == std::to_string(dimension) ? dimension : labels.dimension;
  }
  labels.unequalPulses = Trim(textOf(PulsesKey)) == Unequal;
  return labels;
}

Labels
Labels::FromLines(const std::string & lines)
{
  return Read([&lines](const std::string & key) {
    for (const std::string_view line : Split(lines, '\n'))
    {
      if (StartsWith(line, key + "="))
      {
        return std::string(line.substr(key.size() + 1));
      }
    }
    return std::string();
  });
}

auto
Labels::Fields() const -> std::vector<Field>
{
  std::vector<std::string> numbers(wavelengths.size());
  std::transform(wavelengths.begin(), wavelengths.end(), numbers.begin(), ExactText);
  std::vector<Field> fields{ { WavelengthsKey, Join(numbers, ",") },
                             { MapsKey, Printable(Join(maps, ",")) },
                             { DimensionKey, dimension != 0 ? std::to_string(dimension) : "" },
                             { PulsesKey, unequalPulses ? Unequal : "" } };
  fields.erase(std::remove_if(fields.begin(), fields.end(), [](const Field & field) { return field.second.empty(); }),
               fields.end());
  return fields;
}

std::string
Labels::Lines() const
{
  std::string lines;
  for (const auto & [key, text] : Fields())
  {
    lines.append(key).append("=").append(text).append("\n");
  }
  return lines;
}

Labels
Labels::Of(std::size_t n) const
{
  Labels own = *this;
  if (!wavelengths.empty())
  {
    own.wavelengths = { wavelengths[n % wavelengths.size()] };
  }
  if (!maps.empty())
  {
    own.maps = { maps[n % maps.size()] };
  }
  return own;
}
} // namespace itk::pat
