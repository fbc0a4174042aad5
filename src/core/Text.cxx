#include "core/Text.h"

#include "core/Math.h"
#include "core/Refuse.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <filesystem>

namespace itk::pat
{
namespace
{
void
AppendUtf8(std::string & text, char32_t code)
{
  const int                         trailing = code < 0x80 ? 0 : (code < 0x800 ? 1 : (code < 0x10000 ? 2 : 3));
  constexpr std::array<unsigned, 4> Marks{ 0x00, 0xC0, 0xE0, 0xF0 };
  text += static_cast<char>(Marks[trailing] | (code >> (6 * trailing)));
  for (int n = trailing - 1; n >= 0; --n)
  {
    text += static_cast<char>(0x80U | ((code >> (6 * n)) & 0x3FU));
  }
}

/** The length of the UTF-8 sequence that the text begins with; 0 if it is invalid. */
std::size_t
SequenceLength(std::string_view text)
{
  const auto byte = [&](std::size_t n) { return static_cast<unsigned char>(text[n]); };
  if (byte(0) < 0x80)
  {
    return 1;
  }
  const std::size_t length = byte(0) < 0xE0 ? 2 : (byte(0) < 0xF0 ? 3 : 4);
  if (byte(0) < 0xC2 || byte(0) > 0xF4 || text.size() < length)
  {
    return 0;
  }
  char32_t code = byte(0) & (0xFFU >> (length + 1));
  for (std::size_t n = 1; n < length; ++n)
  {
    if ((byte(n) & 0xC0U) != 0x80)
    {
      return 0;
    }
    code = code << 6U | (byte(n) & 0x3FU);
  }
  const bool overlong = code < (length == 3 ? 0x800U : (length == 4 ? 0x10000U : 0U));
  return overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : length;
}

bool
IsUtf8(std::string_view text)
{
  for (std::size_t length = 0; !text.empty(); text.remove_prefix(length))
  {
    length = SequenceLength(text);
    if (length == 0)
    {
      return false;
    }
  }
  return true;
}

std::string
FromWindows1252(std::string_view bytes)
{
  constexpr std::u16string_view Specials = u"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
  std::string                   text;
  for (const char c : bytes)
  {
    const auto byte = static_cast<unsigned char>(c);
    AppendUtf8(text, byte >= 0x80 && byte < 0xA0 ? Specials[byte - 0x80] : byte);
  }
  return text;
}

/** Characters beyond the basic plane occur only in titles and comments, and become question marks. */
std::string
FromWide(std::string_view bytes, std::size_t width, bool bigEndian, const std::string & name)
{
  if (bytes.size() % width != 0)
  {
    Refuse(name, " ends in the middle of a character, so it is cut short. Save or copy it again.");
  }
  std::string text;
  for (; !bytes.empty(); bytes.remove_prefix(width))
  {
    char32_t code = 0;
    for (std::size_t n = 0; n < width; ++n)
    {
      code = code << 8U | static_cast<unsigned char>(bytes[bigEndian ? n : width - 1 - n]);
    }
    AppendUtf8(text, code > 0xFFFF || (code >= 0xD800 && code < 0xE000) ? U'?' : code);
  }
  return text;
}

std::string
ToUtf8(std::string_view bytes, const std::string & name)
{
  using namespace std::string_view_literals;
  if (StartsWith(bytes, "\xFF\xFE\0\0"sv) || StartsWith(bytes, "\0\0\xFE\xFF"sv))
  {
    return FromWide(bytes, 4, bytes[0] == '\0', name);
  }
  // Without a byte-order mark, UTF-16 shows in the zero byte of its first character.
  if (StartsWith(bytes, "\xFF\xFE") || StartsWith(bytes, "\xFE\xFF") ||
      (bytes.size() >= 2 && (bytes[0] == '\0') != (bytes[1] == '\0')))
  {
    return FromWide(bytes, 2, bytes[0] == '\0' || StartsWith(bytes, "\xFE\xFF"), name);
  }
  return IsUtf8(bytes) ? std::string(bytes) : FromWindows1252(bytes);
}

struct Unit
{
  Quantity         quantity;
  std::string_view name;
  double           factor;
};

constexpr std::array<Unit, 21> Units{
  { { Quantity::Length, "mm", 1.0 },   { Quantity::Length, "m", 1e3 },         { Quantity::Length, "cm", 10.0 },
    { Quantity::Length, "um", 1e-3 },  { Quantity::Length, "nm", 1e-6 },       { Quantity::Time, "us", 1.0 },
    { Quantity::Time, "s", 1e6 },      { Quantity::Time, "ms", 1e3 },          { Quantity::Time, "ns", 1e-3 },
    { Quantity::Rate, "MHz", 1.0 },    { Quantity::Rate, "Hz", 1e-6 },         { Quantity::Rate, "kHz", 1e-3 },
    { Quantity::Rate, "GHz", 1e3 },    { Quantity::Rate, "MS/s", 1.0 },        { Quantity::Speed, "m/s", 1.0 },
    { Quantity::Speed, "mm/us", 1e3 }, { Quantity::Speed, "km/s", 1e3 },       { Quantity::Speed, "mm/s", 1e-3 },
    { Quantity::Angle, "deg", 1.0 },   { Quantity::Angle, "rad", 180.0 / Pi }, { Quantity::Plain, "%", 0.01 } }
};

void
ReplaceAll(std::string & text, std::string_view from, std::string_view to)
{
  std::string result;
  std::size_t done = 0;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, done))
  {
    result.append(text, done, at - done).append(to);
    done = at + from.size();
  }
  if (done > 0)
  {
    text = result.append(text, done);
  }
}
} // namespace

std::string
DecodeText(std::string_view bytes, const std::string & name)
{
  std::string text = ToUtf8(bytes, name);
  // Line ends; then what word processors and spreadsheets put for nothing, a space, a minus and a quote.
  const std::initializer_list<std::pair<std::string_view, std::string_view>> replacements{
    { "\r\r\n", "\n" }, { "\r\n", "\n" },  { "\r", "\n" },    { "\uFEFF", "" },  { "\u200B", "" },   { "\x1A", "" },
    { "\u00A0", " " },  { "\u202F", " " }, { "\u2212", "-" }, { "\u2013", "-" }, { "\u201C", "\"" }, { "\u201D", "\"" }
  };
  for (const auto & [from, to] : replacements)
  {
    ReplaceAll(text, from, to);
  }
  if (std::any_of(text.begin(), text.end(), [](char c) { return c >= '\0' && c < '\t'; }))
  {
    Refuse(name,
           " is neither text nor in a format that is known. If it holds bare numbers, state their layout with "
           "--raw-type and --raw-shape.");
  }
  return text;
}

std::string_view
Trim(std::string_view text)
{
  constexpr std::string_view Blanks = " \t\n\r\f\v";
  text.remove_prefix(std::min(text.find_first_not_of(Blanks), text.size()));
  return text.substr(0, text.find_last_not_of(Blanks) + 1);
}

std::string
Lower(std::string_view text)
{
  std::string lower(text);
  std::transform(lower.begin(), lower.end(), lower.begin(), [](char c) {
    return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  });
  return lower;
}

std::vector<std::string_view>
Split(std::string_view text, char separator)
{
  std::vector<std::string_view> parts;
  for (std::size_t at = text.find(separator); at != std::string_view::npos; at = text.find(separator))
  {
    parts.push_back(text.substr(0, at));
    text.remove_prefix(at + 1);
  }
  parts.push_back(text);
  return parts;
}

std::string
Join(const std::vector<std::string> & parts, std::string_view separator)
{
  std::string text;
  for (std::size_t n = 0; n < parts.size(); ++n)
  {
    text.append(n > 0 ? separator : "").append(parts[n]);
  }
  return text;
}

bool
IsAmong(std::string_view word, const std::vector<std::string> & words)
{
  return std::find(words.begin(), words.end(), word) != words.end();
}

std::optional<double>
ParseNumber(std::string_view text)
{
  if (StartsWith(text, "+") && !StartsWith(text, "+-"))
  {
    text.remove_prefix(1);
  }
  double value = 0.0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc::invalid_argument || end != text.data() + text.size())
  {
    return {};
  }
  const bool tiny = error == std::errc::result_out_of_range && Lower(text).find("e-") != std::string::npos;
  return error == std::errc() || tiny ? value : HUGE_VAL;
}

std::vector<double>
ParseNumbers(std::string_view text, double most, const std::string & name)
{
  constexpr std::string_view Gaps = " \t\n\r\f\v,";
  std::vector<double>        numbers;
  for (std::size_t at = text.find_first_not_of(Gaps);
       at != std::string_view::npos && static_cast<double>(numbers.size()) < most;)
  {
    const std::size_t           end = text.find_first_of(Gaps, at);
    const std::optional<double> number = ParseNumber(text.substr(at, end - at));
    if (!number)
    {
      Refuse("Value ",
             numbers.size() + 1,
             " of ",
             name,
             " is ",
             Quoted(text.substr(at, end - at), 40),
             ", which is no number.");
    }
    numbers.push_back(*number);
    at = text.find_first_not_of(Gaps, end);
  }
  return numbers;
}

std::string
ExactText(double value)
{
  std::array<char, 32> buffer{};
  return { buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr };
}

std::string
Printable(std::string_view text)
{
  std::string printable;
  while (!text.empty())
  {
    const std::size_t length = SequenceLength(text);
    const bool        control = (text[0] >= '\0' && text[0] < ' ') || text[0] == '\x7F';
    printable += length == 0 ? "?" : (control ? " " : text.substr(0, length));
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return printable;
}

std::string
Quoted(std::string_view text, std::size_t longest)
{
  return "'" + Printable(text.substr(0, longest)) + (text.size() > longest ? "...'" : "'");
}

std::string
Extension(const std::string & path)
{
  const std::filesystem::path name = Lower(std::filesystem::path(path).filename().string());
  return name.extension() == ".gz" ? name.stem().extension().string() + ".gz" : name.extension().string();
}

std::string
Named(const std::string & path)
{
  return Quoted(path, 400);
}

std::optional<double>
UnitFactor(std::string_view unit, Quantity quantity)
{
  std::string                                                                name = Lower(Trim(unit));
  const std::initializer_list<std::pair<std::string_view, std::string_view>> spellings{
    { "\u00B5", "u" },   { "\u03BC", "u" },  { "\u00B0", "deg" }, { "degrees", "deg" }, { "metres", "m" },
    { "meters", "m" },   { "metre", "m" },   { "meter", "m" },    { "milli", "m" },     { "centi", "c" },
    { "microns", "um" }, { "micron", "um" }, { "micro", "u" },    { "nano", "n" },      { "seconds", "s" },
    { "second", "s" },   { "sec", "s" }
  };
  for (const auto & [from, to] : spellings)
  {
    ReplaceAll(name, from, to);
  }
  const auto * found = std::find_if(
    Units.begin(), Units.end(), [&](const Unit & u) { return u.quantity == quantity && Lower(u.name) == name; });
  return found != Units.end() ? std::optional<double>(found->factor) : std::nullopt;
}

std::string
UnitNames(Quantity quantity)
{
  std::vector<std::string> names;
  for (const Unit & unit : Units)
  {
    if (unit.quantity == quantity)
    {
      names.emplace_back(unit.name);
    }
  }
  return Join(names, ", ");
}
} // namespace itk::pat
