// What our files say of the images in them, beyond their grid: each label is a key with a text.
#pragma once

#include <functional>
#include <string>
#include <vector>

namespace itk::pat
{
/** The images of a stack cycle through the wavelengths, or through the maps, from frame to frame. */
struct Labels
{
  using Field = std::pair<std::string, std::string>;

  /** From the text under each key, which is empty if there is none. What cannot be understood counts as missing. */
  static Labels
  Read(const std::function<std::string(const std::string & key)> & textOf);

  /** From lines of "key=text". */
  static Labels
  FromLines(const std::string & lines);

  /** Only of what is known. */
  [[nodiscard]] std::vector<Field>
  Fields() const;

  [[nodiscard]] std::string
  Lines() const;

  /** Those of the stack's n-th image alone. */
  [[nodiscard]] Labels
  Of(std::size_t n) const;

  std::vector<double>      wavelengths{}; /**< In nm. */
  std::vector<std::string> maps{};
  unsigned                 dimension = 0; /**< Of one image; 0 if it is not known. */
  bool unequalPulses = false;             /**< The scan has pulse energies that differ, and was not divided by them. */
};
} // namespace itk::pat
