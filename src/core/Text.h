// Words, numbers and units in text, whatever the locale.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace itk::pat
{
/** Turns a file's bytes into UTF-8 with \n line ends. It knows UTF-8, UTF-16 and UTF-32, and else assumes Windows-1252.
 */
std::string
DecodeText(std::string_view bytes, const std::string & name);

std::string_view
Trim(std::string_view text);

std::string
Lower(std::string_view text);

inline bool
StartsWith(std::string_view text, std::string_view start)
{
  return text.substr(0, start.size()) == start;
}

inline bool
EndsWith(std::string_view text, std::string_view end)
{
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

std::vector<std::string_view>
Split(std::string_view text, char separator);

std::string
Join(const std::vector<std::string> & parts, std::string_view separator);

bool
IsAmong(std::string_view word, const std::vector<std::string> & words);

/** A whole text as a number with a decimal point, in any locale; "nan" and "inf" count. */
std::optional<double>
ParseNumber(std::string_view text);

/** The first `most` numbers between blanks or commas, or all if there are fewer. It refuses a word among them. */
std::vector<double>
ParseNumbers(std::string_view text, double most, const std::string & name);

/** The shortest text that ParseNumber turns into the same value. */
std::string
ExactText(double value);

/** A user's text in quotes, cut short and without control characters, for a message. */
std::string
Quoted(std::string_view text, std::size_t longest = 200);

/** Valid UTF-8 on one line: control characters become spaces, and stray bytes question marks. */
std::string
Printable(std::string_view text);

/** Of a path: in lower case and with its dot; ".nii.gz" counts as one. */
std::string
Extension(const std::string & path);

/** A path in quotes, for a message. */
std::string
Named(const std::string & path);

enum class Quantity
{
  Plain,
  Length,
  Time,
  Rate,
  Speed,
  Angle
};

/** What a value in this unit is multiplied by to get mm, us, MHz, m/s or degrees; nothing if it is no such unit. */
std::optional<double>
UnitFactor(std::string_view unit, Quantity quantity);

/** The units that UnitFactor knows, ours first. */
std::string
UnitNames(Quantity quantity);
} // namespace itk::pat
