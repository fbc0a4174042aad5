// The options that a command was given, as text, and their conversion to values.
#pragma once

#include "command/OptionTable.h"
#include "core/Refuse.h"
#include "core/Text.h"

#include <algorithm>
#include <map>

namespace itk::pat
{
/** The options of one command, as given. Each getter checks the text, and names the flag if it refuses. */
class Options
{
public:
  explicit Options(Command command);

  void
  Set(Flag flag, const std::string & value);
  void
  Set(Flag flag, const PhotoacousticArrayView & array);

  [[nodiscard]] bool
  Has(Flag flag) const
  {
    return m_Values.count(flag) != 0;
  }

  /** For a choice: true unless a word other than its first was given. */
  [[nodiscard]] bool
  IsDefault(Flag flag) const
  {
    return !Has(flag) || String(flag) == Split(DescriptionOf(flag).value, '|').front();
  }

  /** Those of the flags that were given, with their dashes. */
  [[nodiscard]] std::vector<std::string>
  Given(std::initializer_list<Flag> flags) const;

  /** Empty if it was not given. */
  [[nodiscard]] std::string
  String(Flag flag) const
  {
    return Has(flag) ? m_Values.at(flag) : "";
  }

  [[nodiscard]] const PhotoacousticArrayView *
  Array(Flag flag) const;

  /** True for "auto" where the command can find the value. */
  [[nodiscard]] bool
  IsAuto(Flag flag) const;

  /** A finite number in our units; none if it was not given, or is to be found. */
  [[nodiscard]] std::optional<double>
  Number(Flag flag, Quantity quantity = Quantity::Plain) const;
  [[nodiscard]] std::optional<double>
  Positive(Flag flag, Quantity quantity = Quantity::Plain) const;

  /** At least `least` numbers, and at most one for each quantity; none if the option was not given. */
  [[nodiscard]] std::vector<double>
  Numbers(Flag flag, const std::vector<Quantity> & quantities, std::size_t least) const;

  /** The same from a part of the option's text. */
  [[nodiscard]] std::vector<double>
  NumbersIn(Flag flag, std::string_view text, const std::vector<Quantity> & quantities, std::size_t least) const;

  /** A list of any length, of plain numbers above 0; none if the option was not given. */
  [[nodiscard]] std::vector<double>
  PositiveList(Flag flag) const;

  /** The words of a list, in lower case; none if the option was not given. */
  [[nodiscard]] std::vector<std::string>
  Words(Flag flag) const;

  [[nodiscard]] std::optional<std::size_t>
  Integer(Flag flag, std::size_t smallest) const;

  /** Up to `most` whole numbers from 1 up. */
  [[nodiscard]] std::vector<std::size_t>
  Counts(Flag flag, std::size_t most) const;

  /** A list such as "0,4-6" of indices below `count`; none if the option was not given. */
  [[nodiscard]] std::vector<std::size_t>
  Indices(Flag flag, std::size_t count) const;

  /** The same, but all if it was not given. */
  [[nodiscard]] std::vector<std::size_t>
  IndicesOrAll(Flag flag, std::size_t count) const;

  /** The value among the candidates that prints as the option's word. */
  template <typename TEnum>
  [[nodiscard]] TEnum
  Choice(Flag flag, TEnum otherwise, std::initializer_list<TEnum> candidates) const
  {
    const auto * found =
      std::find_if(candidates.begin(), candidates.end(), [&](TEnum value) { return Text(value) == String(flag); });
    return found != candidates.end() ? *found : otherwise;
  }

  /** The command and its flags, as one could type them. */
  [[nodiscard]] std::string
  CommandLine() const;

  [[noreturn]] void
  Reject(Flag flag, const std::string & problem) const;

private:
  [[nodiscard]] std::size_t
  Whole(Flag flag, std::string_view text, std::size_t smallest) const;

  Command                                m_Command;
  std::map<Flag, std::string>            m_Values;
  std::map<Flag, PhotoacousticArrayView> m_Arrays;
};
} // namespace itk::pat
