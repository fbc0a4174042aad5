#include "itk/Labels.h"

#include "core/Enums.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "itkMetaDataObject.h"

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
constexpr const char * ShapeKey = "photoacoustic_shape";
constexpr const char * AtOnceKey = "photoacoustic_images_at_once";
constexpr const char * Unequal = "unequal";

/** None unless all are numbers above 0. */
std::vector<double>
PositiveNumbersIn(const std::string & text)
{
  std::vector<double> numbers;
  for (const std::string_view word : Split(text, ','))
  {
    numbers.push_back(ParseNumber(Trim(word)).value_or(0.0));
    if (!(numbers.back() > 0.0 && std::isfinite(numbers.back())))
    {
      return {};
    }
  }
  return numbers;
}

/** The same for whole numbers. */
std::vector<std::size_t>
CountsIn(const std::string & text)
{
  constexpr double          MostExact = 9e15; // a double holds every whole number below this
  const std::vector<double> numbers = PositiveNumbersIn(text);
  const auto                isCount = [](double number) { return number < MostExact && number == std::floor(number); };
  return { numbers.begin(), std::all_of(numbers.begin(), numbers.end(), isCount) ? numbers.end() : numbers.begin() };
}

template <typename TNumber>
std::string
ListOf(const std::vector<TNumber> & numbers)
{
  std::vector<std::string> words(numbers.size());
  std::transform(numbers.begin(), numbers.end(), words.begin(), ExactText);
  return Join(words, ",");
}
} // namespace

Labels
Labels::Read(const std::function<std::string(const std::string &)> & textOf)
{
  Labels labels;
  labels.wavelengths = PositiveNumbersIn(textOf(WavelengthsKey));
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
  std::vector<Field> fields{ { WavelengthsKey, ListOf(wavelengths) },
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
Labels::OfImage(std::size_t n) const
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

WaveModel
WaveModelNamed(const std::string & word)
{
  for (const WaveModel model : { WaveModel::Cylindrical, WaveModel::Sheet, WaveModel::Spherical })
  {
    if (word == Text(model))
    {
      return model;
    }
  }
  return WaveModel::Automatic;
}
} // namespace itk::pat

namespace itk
{
StackLabels
StackLabels::Of(const MetaDataDictionary & dictionary)
{
  const auto textOf = [&dictionary](const std::string & key) {
    std::string text;
    ExposeMetaData(dictionary, key, text);
    return text;
  };
  StackLabels labels = pat::Labels::Read(textOf);
  if (const std::string wave = textOf(pat::WaveKey); !wave.empty())
  {
    labels.waveModel = pat::WaveModelNamed(wave);
  }
  labels.shape = pat::CountsIn(textOf(pat::ShapeKey));
  const std::vector<std::size_t> atOnce = pat::CountsIn(textOf(pat::AtOnceKey));
  labels.imagesAtOnce = atOnce.size() == 1 ? atOnce[0] : 0;
  return labels;
}

void
StackLabels::StoreIn(MetaDataDictionary & dictionary) const
{
  for (const char * key : { pat::WavelengthsKey,
                            pat::MapsKey,
                            pat::DimensionKey,
                            pat::PulsesKey,
                            pat::WaveKey,
                            pat::ShapeKey,
                            pat::AtOnceKey })
  {
    dictionary.Erase(key);
  }
  std::vector<pat::Labels::Field> fields = pat::Labels{ *this }.Fields();
  fields.emplace_back(pat::WaveKey, waveModel ? pat::Text(*waveModel) : "");
  fields.emplace_back(pat::ShapeKey, pat::ListOf(shape));
  fields.emplace_back(pat::AtOnceKey, imagesAtOnce != 0 ? pat::Text(imagesAtOnce) : "");
  for (const auto & [key, text] : fields)
  {
    if (!text.empty())
    {
      EncapsulateMetaData(dictionary, key, text);
    }
  }
}
} // namespace itk
