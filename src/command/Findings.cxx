#include "command/Findings.h"

#include "core/Refuse.h"
#include "core/Text.h"

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace itk::pat
{
namespace
{
std::string
JsonString(const std::string & text)
{
  std::string json = "\"";
  for (const char c : Printable(text))
  {
    json.append(c == '"' || c == '\\' ? 1 : 0, '\\') += c;
  }
  return json + '"';
}

std::string
JsonNumber(double number)
{
  return std::isfinite(number) ? ExactText(number) : "null";
}

std::string
Readable(double number)
{
  return number == std::floor(number) && std::abs(number) < 1e15 ? Text(static_cast<std::int64_t>(number))
                                                                 : (std::isnan(number) ? "undefined" : Text(number));
}

template <typename TValue, typename TFormat>
std::string
JoinAs(const std::vector<TValue> & values, const TFormat & format)
{
  std::vector<std::string> parts(values.size());
  std::transform(values.begin(), values.end(), parts.begin(), format);
  return Join(parts, ", ");
}

} // namespace

void
Findings::Add(const std::string & key, const std::string & text)
{
  list.push_back({ key, Printable(text), JsonString(text) });
}

void
Findings::Add(const std::string & key, double number, const std::string & unit)
{
  list.push_back({ key, Readable(number) + (unit.empty() ? "" : " " + unit), JsonNumber(number) });
}

void
Findings::Add(const std::string & key, const std::vector<double> & numbers, const std::string & unit)
{
  list.push_back({ key,
                   numbers.empty() ? "none" : JoinAs(numbers, Readable) + (unit.empty() ? "" : " " + unit),
                   "[" + JoinAs(numbers, JsonNumber) + "]" });
}

void
Findings::Add(const std::string & key, const std::vector<std::string> & texts)
{
  list.push_back(
    { key, texts.empty() ? "nothing" : Printable(Join(texts, "; ")), "[" + JoinAs(texts, JsonString) + "]" });
}

void
Findings::Remove(const std::string & key)
{
  list.erase(std::remove_if(list.begin(), list.end(), [&](const auto & own) { return own.key == key; }), list.end());
}

std::string
Findings::Json() const
{
  return "{" +
         JoinAs(list,
                [](const PhotoacousticCommand::Finding & finding) {
                  return JsonString(finding.key) + ": " + finding.json;
                }) +
         "}";
}

} // namespace itk::pat
