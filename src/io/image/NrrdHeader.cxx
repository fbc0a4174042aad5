// Cuts a NRRD header into its fields, and finds the files that it names.
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/file/Files.h"
#include "io/image/ImageHeaders.h"
#include "io/image/Nrrd.h"

#include <algorithm>
#include <fstream>

namespace itk::pat
{
namespace
{
constexpr std::size_t MostNrrdAxes = 16; // as in Teem

/** Any other is a slip, which might hide a spacing or a skip. */
bool
IsField(std::string_view name)
{
  const std::vector<std::string_view> fields =
    Split("axismaxs axismins blocksize byteskip centerings content datafile dimension encoding endian kinds labels "
          "lineskip max measurementframe min number oldmax oldmin sampleunits sizes space spacedimension "
          "spacedirections spaceorigin spaceunits spacings thicknesses type units",
          ' ');
  return std::find(fields.begin(), fields.end(), name) != fields.end();
}

std::vector<std::string_view>
CutItems(std::string_view text)
{
  std::vector<std::string_view> items;
  for (text = Trim(text); !text.empty(); text = Trim(text))
  {
    const bool        enclosed = text[0] == '"' || text[0] == '(';
    const std::size_t end =
      std::min(text.find_first_of(enclosed ? (text[0] == '"' ? "\"" : ")") : " \t", 1), text.size());
    items.push_back(enclosed ? text.substr(1, end - 1) : text.substr(0, end));
    text.remove_prefix(std::min(end + 1, text.size()));
  }
  return items;
}
} // namespace

NrrdHeader::NrrdHeader(const std::string & file)
  : path(file)
{
  constexpr std::string_view Magic = "NRRD";
  if (ReadBytes(path, Magic.size()) != Magic)
  {
    RefuseHeader(path, "");
  }
  std::ifstream stream(path, std::ios::binary);
  std::string   text;
  std::getline(stream, text);
  end = text.size() + 1;
  while (std::getline(stream, text))
  {
    end += text.size() + 1;
    const std::string_view line = Trim(text);
    if (line.empty())
    {
      return;
    }
    const std::size_t colon = line.find(':');
    const std::size_t assignment = line.find(":=");
    std::string       name = Lower(Trim(line.substr(0, colon)));
    name.erase(std::remove(name.begin(), name.end(), ' '), name.end());
    name = name == "centers" ? "centerings" : name;
    if (StartsWith(Field("datafile"), "LIST") && CutItems(Field("datafile"))[0] == "LIST")
    {
      m_Listed.emplace_back(line);
    }
    else if (IsField(name) && colon != assignment && colon != std::string_view::npos)
    {
      m_Fields[name] = Trim(line.substr(colon + 1));
    }
    else if (line[0] != '#' && assignment != std::string_view::npos)
    {
      keys[std::string(line.substr(0, assignment))] = line.substr(assignment + 2);
    }
    else if (line[0] != '#')
    {
      RefuseHeader(path, stream.eof() ? "" : Text("the line ", Quoted(line, 40), " is no field of NRRD"));
    }
  }
  if (Field("datafile").empty())
  {
    RefuseHeader(path, "");
  }
}

std::string_view
NrrdHeader::Field(const std::string & name) const
{
  const auto found = m_Fields.find(name);
  return found != m_Fields.end() ? found->second : std::string_view();
}

std::vector<std::string_view>
NrrdHeader::Items(const std::string & name, std::size_t count) const
{
  std::vector<std::string_view> items = CutItems(Field(name));
  if (!items.empty() && items.size() != count)
  {
    Reject(name);
  }
  items.resize(count);
  return items;
}

Sizes
NrrdHeader::AxisSizes() const
{
  const std::size_t rank = AsCount(ParseNumber(Field("dimension"))).value_or(0);
  if (rank == 0 || rank > MostNrrdAxes)
  {
    Reject("dimension");
  }
  Sizes sizes;
  sizes.reserve(rank);
  for (const std::string_view item : Items("sizes", rank))
  {
    sizes.push_back(AsCount(ParseNumber(item)).value_or(0));
  }
  if (ValueCount(sizes) == 0.0)
  {
    Reject("sizes");
  }
  return sizes;
}

std::vector<std::string>
NrrdHeader::DataFiles() const
{
  const std::string_view              field = Field("datafile");
  const std::vector<std::string_view> items = CutItems(field);
  if (items.empty())
  {
    return {};
  }
  if (items[0] != "LIST")
  {
    return FilesOfPattern(path, field);
  }
  if (m_Listed.empty())
  {
    Reject("datafile");
  }
  std::vector<std::string> files(m_Listed.size());
  std::transform(
    m_Listed.begin(), m_Listed.end(), files.begin(), [&](const std::string & name) { return FileNamedIn(path, name); });
  return files;
}

void
NrrdHeader::Reject(const std::string & name) const
{
  const std::string_view value = Field(name);
  RefuseHeader(path,
               Text("its field ", Quoted(name), value.empty() ? " is missing" : " cannot be " + Quoted(value, 60)));
}
} // namespace itk::pat
