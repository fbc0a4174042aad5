#include "io/array/Npy.h"

#include "core/Refuse.h"
#include "core/Text.h"

namespace itk::pat
{
namespace
{
/** What follows a key and its colon in the header's dictionary; empty if the key is missing. */
std::string_view
AfterKey(std::string_view dictionary, const std::string & key)
{
  const std::size_t      at = std::min(dictionary.find("'" + key + "'"), dictionary.find('"' + key + '"'));
  const std::string_view rest = at == std::string_view::npos ? "" : Trim(dictionary.substr(at + key.size() + 2));
  return StartsWith(rest, ":") ? Trim(rest.substr(1)) : "";
}

std::optional<Sizes>
ParseShape(std::string_view text)
{
  if (!StartsWith(text, "(") || text.find(')') == std::string_view::npos)
  {
    return {};
  }
  std::vector<std::string_view> parts = Split(text.substr(1, text.find(')') - 1), ',');
  if (Trim(parts.back()).empty())
  {
    parts.pop_back();
  }
  Sizes shape;
  for (std::string_view part : parts)
  {
    part = Trim(part);
    part.remove_suffix(EndsWith(part, "L") ? 1 : 0); // Python 2 wrote 5L
    const std::optional<std::size_t> size = AsCount(ParseNumber(part));
    if (!size)
    {
      return {};
    }
    shape.push_back(*size);
  }
  return shape;
}
} // namespace

NpyHeader
ParseNpyHeader(std::string_view bytes, const std::string & name)
{
  const auto byte = [&](std::size_t at) -> std::size_t {
    return at < bytes.size() ? static_cast<unsigned char>(bytes[at]) : 0;
  };
  if (!StartsWith(bytes, NpyMagic) || byte(6) < 1 || byte(6) > 3)
  {
    Refuse(name, " is no .npy file of version 1 to 3: its first bytes are wrong. Save it again with numpy.save.");
  }
  const std::size_t start = byte(6) == 1 ? 10 : 12;
  const std::size_t length = byte(8) | byte(9) << 8U | (byte(6) == 1 ? 0 : byte(10) << 16U | byte(11) << 24U);
  if (start + length > bytes.size())
  {
    Refuse("The file ", name, " is cut short within its header. Save or copy it again.");
  }
  const std::string_view     dictionary = bytes.substr(start, length);
  const std::string_view     description = AfterKey(dictionary, "descr");
  const std::string_view     order = AfterKey(dictionary, "fortran_order");
  const std::optional<Sizes> shape = ParseShape(AfterKey(dictionary, "shape"));
  if (description.empty() || !shape || !(StartsWith(order, "True") || StartsWith(order, "False")))
  {
    Refuse("The header of ", name, " is damaged. Save it again with numpy.save.");
  }
  const std::string               typeName(description.substr(1, description.find(description[0], 1) - 1));
  const std::optional<NumberType> type = NumberType::Parse(typeName);
  // NumberType ignores letter case, but to NumPy "U4" is text.
  if (description[0] == '[' || !type || typeName != Lower(typeName))
  {
    Refuse(name,
           " holds ",
           description[0] == '[' ? "records" : "values of the type " + Quoted(typeName, 20),
           ", but numbers are needed, not text or objects.");
  }
  return { *type, *shape, StartsWith(order, "True"), start + length };
}

std::string
MakeNpyHeader(const Sizes & shape, std::size_t bytesPerValue)
{
  std::string dictionary = Text("{'descr': '",
                                NumberType::Parse("<f4")->swapped ? '>' : '<',
                                'f',
                                bytesPerValue,
                                "', 'fortran_order': False, 'shape': (");
  for (const std::size_t size : shape)
  {
    dictionary += Text(size, ", ");
  }
  dictionary += "), }";
  dictionary.append(63 - (10 + dictionary.size()) % 64, ' ') += '\n';
  return Text(NpyMagic,
              '\x01',
              '\0',
              static_cast<char>(dictionary.size() % 256),
              static_cast<char>(dictionary.size() / 256),
              dictionary);
}
} // namespace itk::pat
