// A stack's labels as keys with texts, which is how files and ITK's dictionaries hold them.
#pragma once

#include "itkStackLabels.h"

#include <functional>

namespace itk::pat
{
struct Labels : StackLabels
{
  using Field = std::pair<std::string, std::string>;

  /** From the text under each key, which is empty if there is none. What cannot be understood counts as missing. */
  static Labels
  Read(const std::function<std::string(const std::string & key)> & textOf);

  /** From lines of "key=text". */
  static Labels
  FromLines(const std::string & lines);

  /** What is known of the wavelengths, the maps, the dimension and the pulses: a file has its own shape. */
  [[nodiscard]] std::vector<Field>
  Fields() const;

  [[nodiscard]] std::string
  Lines() const;

  /** Those of the stack's n-th image alone. */
  [[nodiscard]] Labels
  OfImage(std::size_t n) const;
};

/** The key under which a header records the wave model. */
constexpr const char * WaveKey = "photoacoustic_wave";

/** The model that prints as this word; else Automatic. */
PhotoacousticEnums::WaveModel
WaveModelNamed(const std::string & word);
} // namespace itk::pat
