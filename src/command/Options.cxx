#include "command/Options.h"

#include <cmath>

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
} // namespace

Options::Options(std::string command)
  : m_Command(std::move(command))
  , m_Known(PhotoacousticCommand::GetOptions(m_Command))
{}

const PhotoacousticCommand::Option &
Options::Describe(const std::string & name) const
{
  const auto found =
    std::find_if(m_Known.begin(), m_Known.end(), [&](const auto & option) { return option.name == name; });
  if (found == m_Known.end())
  {
    Refuse(m_Command, " has no option --", Printable(name), ".");
  }
  return *found;
}

void
Options::Reject(const std::string & name, const std::string & problem) const
{
  Refuse("--", name, " is ", Quoted(String(name), 60), ", but ", problem, ".");
}

void
Options::Set(const std::string & name, const std::string & value)
{
  const PhotoacousticCommand::Option & option = Describe(name);
  const bool                           isWord = option.kind == Kind::Choice || option.kind == Kind::Flag;
  m_Arrays.erase(name);
  const std::string &                 stored = m_Values[name] = isWord ? Lower(Trim(value)) : value;
  const std::vector<std::string_view> words =
    Split(option.kind == Kind::Flag ? std::string_view("true|false") : option.value, '|');
  if (isWord && std::find(words.begin(), words.end(), stored) == words.end())
  {
    Reject(name, "must be one of " + Join({ words.begin(), words.end() }, " | "));
  }
  if (Trim(stored).empty())
  {
    Reject(name, "needs a value: " + option.value);
  }
  if (option.kind == Kind::Flag && stored == "false")
  {
    m_Values.erase(name);
  }
}

void
Options::Set(const std::string & name, const PhotoacousticArrayView & array)
{
  if (name != "detectors" && name != "impulse-response" && name != "basis")
  {
    Refuse("--", Describe(name).name, " takes no array.");
  }
  Set(name, "<array>");
  m_Arrays[name] = array;
}

const PhotoacousticArrayView *
Options::Array(const std::string & name) const
{
  return m_Arrays.count(name) != 0 ? &m_Arrays.at(name) : nullptr;
}

std::vector<std::string>
Options::Given(std::initializer_list<const char *> names) const
{
  std::vector<std::string> flags;
  for (const char * name : names)
  {
    if (Has(name))
    {
      flags.push_back(Text("--", name));
    }
  }
  return flags;
}

std::vector<double>
Options::Numbers(const std::string & name, const std::vector<Quantity> & quantities, std::size_t least) const
{
  if (!Has(name))
  {
    return {};
  }
  const std::vector<std::string_view> parts = Split(m_Values.at(name), ',');
  if (parts.size() < least || parts.size() > quantities.size())
  {
    Reject(name,
           quantities.size() == 1 ? "must be one number, with a point as its decimal mark"
                                  : "must have the form " + Describe(name).value);
  }
  std::vector<double> numbers;
  for (const std::string_view part : parts)
  {
    const Quantity              quantity = quantities[numbers.size()];
    const std::optional<double> number = ParseQuantity(part, quantity);
    if (!number)
    {
      Reject(name,
             "needs a finite number" +
               (quantity == Quantity::Plain ? "" : ", with no unit or one of " + UnitNames(quantity)));
    }
    numbers.push_back(*number);
  }
  return numbers;
}

std::optional<double>
Options::Number(const std::string & name, Quantity quantity) const
{
  return Has(name) ? std::optional(Numbers(name, { quantity }, 1)[0]) : std::nullopt;
}

std::optional<double>
Options::Positive(const std::string & name, Quantity quantity) const
{
  const std::optional<double> number = Number(name, quantity);
  if (number && !(*number > 0.0))
  {
    Reject(name, "must be above 0");
  }
  return number;
}

std::size_t
Options::Whole(const std::string & name, std::string_view text, std::size_t smallest) const
{
  const std::optional<double> number = ParseNumber(Trim(text));
  if (!number || !(*number >= static_cast<double>(smallest) && *number < 9e15) || *number != std::floor(*number))
  {
    Reject(name, Text("needs whole numbers from ", smallest, " up, in the form ", Describe(name).value));
  }
  return static_cast<std::size_t>(*number);
}

std::optional<std::size_t>
Options::Integer(const std::string & name, std::size_t smallest) const
{
  return Has(name) ? std::optional(Whole(name, String(name), smallest)) : std::nullopt;
}

std::vector<std::size_t>
Options::Counts(const std::string & name, std::size_t most) const
{
  std::string text = Lower(String(name));
  std::replace(text.begin(), text.end(), 'x', ',');
  std::vector<std::size_t> counts;
  for (const std::string_view part : Has(name) ? Split(text, ',') : std::vector<std::string_view>())
  {
    counts.push_back(Whole(name, part, 1));
  }
  if (counts.size() > most)
  {
    Reject(name, "must have the form " + Describe(name).value);
  }
  return counts;
}

std::vector<std::size_t>
Options::Indices(const std::string & name, std::size_t count) const
{
  std::vector<std::size_t> indices;
  for (const std::string_view part : Has(name) ? Split(m_Values.at(name), ',') : std::vector<std::string_view>())
  {
    const std::size_t dash = part.find('-');
    const std::size_t first = Whole(name, part.substr(0, dash), 0);
    const std::size_t last = dash == std::string_view::npos ? first : Whole(name, part.substr(dash + 1), first);
    if (last >= count)
    {
      Reject(name, Text("takes indices counted from 0, and the data have only ", count, ": 0 to ", count - 1));
    }
    for (std::size_t index = first; index <= last; ++index)
    {
      indices.push_back(index);
    }
  }
  return indices;
}

std::string
Options::CommandLine() const
{
  std::string line = m_Command;
  for (const PhotoacousticCommand::Option & option : m_Known)
  {
    if (Has(option.name) && option.name != "threads")
    {
      line += " --" + option.name + (option.kind == Kind::Flag ? "" : " " + String(option.name));
    }
  }
  return line;
}
} // namespace itk::pat
