#pragma once

#include "core/Refuse.h"
#include "io/text/Text.h"
#include "itkPhotoacousticCommand.h"

#include <algorithm>
#include <map>

namespace itk::pat
{
/** The options of one command, as given. Each getter checks the text, and names the flag if it refuses. */
class Options
{
public:
  explicit Options(std::string command);

  void
  Set(const std::string & name, const std::string & value);
  void
  Set(const std::string & name, const PhotoacousticArrayView & array);

  [[nodiscard]] bool
  Has(const std::string & name) const
  {
    return m_Values.count(name) != 0;
  }

  /** Those of the names that were given, as flags. */
  [[nodiscard]] std::vector<std::string>
  Given(std::initializer_list<const char *> names) const;

  /** Empty if it was not given. */
  [[nodiscard]] std::string
  String(const std::string & name) const
  {
    return Has(name) ? m_Values.at(name) : "";
  }

  [[nodiscard]] const PhotoacousticArrayView *
  Array(const std::string & name) const;

  /** A finite number in our units. */
  [[nodiscard]] std::optional<double>
  Number(const std::string & name, Quantity quantity = Quantity::Plain) const;
  [[nodiscard]] std::optional<double>
  Positive(const std::string & name, Quantity quantity = Quantity::Plain) const;

  /** At least `least` numbers, and at most one for each quantity; none if the option was not given. */
  [[nodiscard]] std::vector<double>
  Numbers(const std::string & name, const std::vector<Quantity> & quantities, std::size_t least) const;

  [[nodiscard]] std::optional<std::size_t>
  Integer(const std::string & name, std::size_t smallest) const;

  /** Up to `most` whole numbers from 1 up. */
  [[nodiscard]] std::vector<std::size_t>
  Counts(const std::string & name, std::size_t most) const;

  /** A list such as "0,4-6" of indices below `count`; none if the option was not given. */
  [[nodiscard]] std::vector<std::size_t>
  Indices(const std::string & name, std::size_t count) const;

  /** The value among the candidates that prints as the option's word. */
  template <typename TEnum>
  [[nodiscard]] TEnum
  Choice(const std::string & name, TEnum otherwise, std::initializer_list<TEnum> candidates) const
  {
    const auto * found =
      std::find_if(candidates.begin(), candidates.end(), [&](TEnum value) { return Text(value) == String(name); });
    return found != candidates.end() ? *found : otherwise;
  }

  /** The command and its flags, as one could type them. */
  [[nodiscard]] std::string
  CommandLine() const;

  [[noreturn]] void
  Reject(const std::string & name, const std::string & problem) const;

private:
  [[nodiscard]] const PhotoacousticCommand::Option &
  Describe(const std::string & name) const;

  [[nodiscard]] std::size_t
  Whole(const std::string & name, std::string_view text, std::size_t smallest) const;

  std::string                                   m_Command;
  std::vector<PhotoacousticCommand::Option>     m_Known;
  std::map<std::string, std::string>            m_Values;
  std::map<std::string, PhotoacousticArrayView> m_Arrays;
};
} // namespace itk::pat
