#include "command/Options.h"

#include "core/Memory.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

namespace itk::pat
{
namespace
{
using Kind = PhotoacousticCommand::Option::Kind;

/** A number, perhaps followed by a unit. */
std::optional<double>
ParseQuantity(std::string_view text, Quantity quantity)
{
  text = Trim(text);
  const std::size_t           digits = text.find_last_of("0123456789.") + 1;
  const std::optional<double> number = ParseNumber(text.substr(0, digits));
  const std::optional<double> factor = digits == text.size() ? 1.0 : UnitFactor(text.substr(digits), quantity);
  if (!number || !factor || !std::isfinite(*number * *factor))
  {
    return {};
  }
  // Dividing by 1e6 gives exactly 40 for 40e6 Hz; multiplying by 1e-6 need not.
  return *factor < 1.0 ? *number / std::round(1.0 / *factor) : *number * *factor;
}

/** A choice that is a list may be given in any order. */
bool
SameList(std::string_view a, std::string_view b)
{
  const std::vector<std::string_view> first = Split(a, ',');
  const std::vector<std::string_view> second = Split(b, ',');
  return std::is_permutation(first.begin(), first.end(), second.begin(), second.end());
}
} // namespace

Options::Options(Command command)
  : m_Command(command)
{}

void
Options::Reject(Flag flag, const std::string & problem) const
{
  Refuse(flag, " is ", Quoted(String(flag), 60), ", but ", problem, ".");
}

void
Options::Set(Flag flag, const std::string & value)
{
  const PhotoacousticCommand::Option option = DescriptionOf(flag);
  const bool                         isWord = option.kind == Kind::Choice || option.kind == Kind::Flag;
  m_Arrays.erase(flag);
  const std::string &                 stored = m_Values[flag] = isWord ? Lower(Trim(value)) : value;
  const std::vector<std::string_view> words =
    Split(option.kind == Kind::Flag ? std::string_view("true|false") : option.value, '|');
  if (isWord && std::none_of(words.begin(), words.end(), [&](std::string_view word) { return SameList(word, stored); }))
  {
    Reject(flag, "must be one of " + Join({ words.begin(), words.end() }, " | "));
  }
  if (Trim(stored).empty())
  {
    Reject(flag, "needs a value: " + option.value);
  }
  if (option.kind == Kind::Flag && stored == "false")
  {
    m_Values.erase(flag);
  }
}

void
Options::Set(Flag flag, const PhotoacousticArrayView & array)
{
  if (!DescriptionOf(flag).takesArray)
  {
    Refuse(flag, " takes no array.");
  }
  Set(flag, "<array>");
  m_Arrays[flag] = array;
}

const PhotoacousticArrayView *
Options::Array(Flag flag) const
{
  return m_Arrays.count(flag) != 0 ? &m_Arrays.at(flag) : nullptr;
}

std::vector<std::string>
Options::Given(std::initializer_list<Flag> flags) const
{
  std::vector<std::string> given;
  for (const Flag flag : flags)
  {
    if (Has(flag))
    {
      given.push_back(Text(flag));
    }
  }
  return given;
}

std::vector<double>
Options::Numbers(Flag flag, const std::vector<Quantity> & quantities, std::size_t least) const
{
  return Has(flag) ? NumbersIn(flag, m_Values.at(flag), quantities, least) : std::vector<double>();
}

std::vector<double>
Options::NumbersIn(Flag flag, std::string_view text, const std::vector<Quantity> & quantities, std::size_t least) const
{
  const std::vector<std::string_view> parts = Split(text, ',');
  if (parts.size() < least || parts.size() > quantities.size())
  {
    Reject(flag,
           quantities.size() == 1 ? "must be one number, with a point as its decimal mark"
                                  : "must have the form " + DescriptionOf(flag).value);
  }
  std::vector<double> numbers;
  for (const std::string_view part : parts)
  {
    const Quantity              quantity = quantities[numbers.size()];
    const std::optional<double> number = ParseQuantity(part, quantity);
    if (!number)
    {
      Reject(flag,
             "needs a finite number" +
               (quantity == Quantity::Plain ? "" : ", with no unit or one of " + UnitNames(quantity)));
    }
    numbers.push_back(*number);
  }
  return numbers;
}

bool
Options::IsAuto(Flag flag) const
{
  if (Lower(Trim(String(flag))) != "auto" || !DescriptionOf(flag).findable)
  {
    return false;
  }
  if (m_Command != Command::Reconstruct && m_Command != Command::Focus)
  {
    Reject(flag, "only reconstruct and focus find values from the traces");
  }
  return true;
}

std::optional<double>
Options::Number(Flag flag, Quantity quantity) const
{
  return Has(flag) && !IsAuto(flag) ? std::optional(Numbers(flag, { quantity }, 1)[0]) : std::nullopt;
}

std::optional<double>
Options::Positive(Flag flag, Quantity quantity) const
{
  const std::optional<double> number = Number(flag, quantity);
  if (number && !(*number > 0.0))
  {
    Reject(flag, "must be above 0");
  }
  return number;
}

std::vector<double>
Options::PositiveList(Flag flag) const
{
  std::vector<double> numbers;
  for (const std::string & part : Words(flag))
  {
    std::string_view word = part;
    if (const std::string unit = Lower(DescriptionOf(flag).unit); EndsWith(word, unit))
    {
      word.remove_suffix(unit.size());
    }
    numbers.push_back(ParseNumber(Trim(word)).value_or(NAN));
    if (!(numbers.back() > 0.0 && std::isfinite(numbers.back())))
    {
      Reject(flag, "must have the form " + DescriptionOf(flag).value + ", with numbers above 0 between commas");
    }
  }
  return numbers;
}

std::vector<std::string>
Options::Words(Flag flag) const
{
  std::vector<std::string> words;
  for (const std::string_view part : Has(flag) ? Split(m_Values.at(flag), ',') : std::vector<std::string_view>())
  {
    words.push_back(Lower(Trim(part)));
  }
  return words;
}

std::size_t
Options::Whole(Flag flag, std::string_view text, std::size_t smallest) const
{
  const std::optional<double> number = ParseNumber(Trim(text));
  if (!number || !(*number >= static_cast<double>(smallest) && *number < 9e15) || *number != std::floor(*number))
  {
    Reject(flag, Text("needs whole numbers from ", smallest, " up, in the form ", DescriptionOf(flag).value));
  }
  return static_cast<std::size_t>(*number);
}

std::optional<std::size_t>
Options::Integer(Flag flag, std::size_t smallest) const
{
  return Has(flag) ? std::optional(Whole(flag, String(flag), smallest)) : std::nullopt;
}

std::vector<std::size_t>
Options::Counts(Flag flag, std::size_t most) const
{
  std::string text = Lower(String(flag));
  std::replace(text.begin(), text.end(), 'x', ',');
  std::vector<std::size_t> counts;
  for (const std::string_view part : Has(flag) ? Split(text, ',') : std::vector<std::string_view>())
  {
    counts.push_back(Whole(flag, part, 1));
  }
  if (counts.size() > most)
  {
    Reject(flag, "must have the form " + DescriptionOf(flag).value);
  }
  return counts;
}

std::vector<std::size_t>
Options::Indices(Flag flag, std::size_t count) const
{
  std::vector<std::size_t> indices;
  for (const std::string_view part : Has(flag) ? Split(m_Values.at(flag), ',') : std::vector<std::string_view>())
  {
    const std::size_t dash = part.find('-');
    const std::size_t first = Whole(flag, part.substr(0, dash), 0);
    const std::size_t last = dash == std::string_view::npos ? first : Whole(flag, part.substr(dash + 1), first);
    if (last >= count)
    {
      Reject(flag, Text("takes indices counted from 0, and the data have only ", count, ": 0 to ", count - 1));
    }
    for (std::size_t index = first; index <= last; ++index)
    {
      indices.push_back(index);
    }
  }
  return indices;
}

std::vector<std::size_t>
Options::IndicesOrAll(Flag flag, std::size_t count) const
{
  std::vector<std::size_t> chosen = Indices(flag, count);
  if (chosen.empty())
  {
    RequireMemory(sizeof(std::size_t) * static_cast<double>(count), "A stack of that many frames", "Check the file.");
    chosen.resize(count);
    std::iota(chosen.begin(), chosen.end(), 0);
  }
  return chosen;
}

std::string
Options::CommandLine() const
{
  std::string line = Text(m_Command);
  for (const auto & [flag, value] : m_Values)
  {
    if (flag != Flag::Threads)
    {
      line += Text(" ", flag, DescriptionOf(flag).kind == Kind::Flag ? "" : " " + value);
    }
  }
  return line;
}
} // namespace itk::pat
