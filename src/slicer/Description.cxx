// The form: the common fields on top, and every other option of `reconstruct` folded away under its group.
#include "Description.h"

#include "Form.h"

#include <algorithm>
#include <sstream>
#include <stdexcept>

namespace slicer
{
namespace
{
using Option = itk::PhotoacousticCommand::Option;
using Kind = Option::Kind;

std::string
Element(const std::string & tag, const std::string & text, std::size_t depth = 3)
{
  return std::string(2 * depth, ' ') + '<' + tag + '>' + EscapedForXml(text) + "</" + tag + ">\n";
}

/** `how` is the element that says how it is passed, and `rest` those that follow the label. */
std::string
Parameter(const std::string & tag,
          const std::string & attributes,
          const std::string & name,
          const std::string & how,
          const std::string & description,
          const std::string & label,
          const std::string & rest)
{
  return "    <" + tag + attributes + ">\n" + Element("name", name) + how + Element("description", description) +
         Element("label", label) + rest + "    </" + tag + ">\n";
}

std::string
Label(const Option & option)
{
  if (option.name == "kb")
  {
    return "Kaiser-Bessel parameters";
  }
  return Title(option.name) + (option.unit.empty() ? "" : " (" + option.unit + ")");
}

std::string
Parameter(const Option & option)
{
  std::string tag = "string";
  std::string rest;
  std::string description = option.help + '.';
  // Saved scenes hold the count as an integer. A raster's two counts come from the shape of its volume.
  switch (option.name == "detector-count" ? Kind::Integer : option.kind)
  {
    case Kind::Flag:
      tag = "boolean";
      rest = Element("default", "false");
      break;
    case Kind::Number:
    case Kind::Integer:
      // Slicer's box takes as many decimals as the default has.
      tag = option.kind == Kind::Number ? "double" : "integer";
      rest = Element("default",
                     option.kind == Kind::Number ? (option.name == "tolerance" ? "0.000000000" : "0.00000") : "0");
      description += " 0 means not given.";
      break;
    case Kind::Choice:
    {
      tag = "string-enumeration";
      rest = Element("default", NoChoice) + Element("element", NoChoice);
      std::istringstream words(option.value);
      for (std::string word; std::getline(words, word, '|');)
      {
        rest += Element("element", word);
      }
      break;
    }
    case Kind::File:
      tag = "file";
      rest = Element("channel", "input");
      break;
    case Kind::Text:
      description += " Form: " + option.value + "; empty means not given.";
      break;
  }
  const std::string name = Identifier(option.name);
  return Parameter(tag, "", name, Element("longflag", name), description, Label(option), rest);
}

std::string
Group(const std::string & label, const std::string & description, bool advanced, const std::string & parameters)
{
  return std::string("  <parameters") + (advanced ? " advanced=\"true\"" : "") + ">\n" + Element("label", label, 2) +
         Element("description", description, 2) + parameters + "  </parameters>\n";
}

/** The attributes of a volume. Slicer offers label maps as "scalar" too, and segmentations only as "any". */
constexpr const char * ScalarVolume = R"( type="scalar" fileExtensions=".nrrd")";
constexpr const char * AnyVolume = R"( type="any" fileExtensions=".nrrd")";

std::string
Parameter(const std::string & tag, const std::string & attributes, const OwnField & field, const std::string & rest)
{
  return Parameter(
    tag, attributes, field.name, Element("longflag", field.name), std::string(field.help) + '.', field.label, rest);
}

std::string
InputAndOutput()
{
  const std::string input = Element("channel", "input");
  const std::string output = Element("channel", "output");
  std::string       fields =
    Parameter("image",
              ScalarVolume,
              "inputVolume",
              Element("index", "0"),
              "Wave data, with time along the first axis, detectors along the second and frames along the third. "
              "Slicer needs a volume here even if a scanner's file is given; any will do then.",
              "Wave data",
              input);
  fields += Parameter("file", "", ScanFile, input);
  fields += Parameter("image",
                      ScalarVolume,
                      "outputVolume",
                      Element("index", "1"),
                      "The initial pressure, on a grid in mm. A 2D image is a volume with one slice for each frame.",
                      "Image",
                      output);
  // Slicer keeps a module's messages folded away unless it fails.
  fields += Parameter("string", "", WarningsField, "", "What may be wrong with the last image.", "Warnings", output);
  fields += Parameter("string", "", SummaryField, "", "What the last run found and assumed.", "Summary", output);
  return Group("Input and output", "The wave data, and the image to make of them", false, fields);
}

/** Takes the options with these names out of the list, and gives their fields. */
std::string
TakeOut(std::vector<Option> & options, std::initializer_list<const char *> names)
{
  std::string fields;
  for (const char * name : names)
  {
    const auto option = std::find_if(options.begin(), options.end(), [&](const Option & o) { return o.name == name; });
    if (option == options.end())
    {
      throw std::logic_error(std::string("The form names an option that is gone: ") + name);
    }
    fields += Parameter(*option);
    options.erase(option);
  }
  return fields;
}

/** The groups that are open at first. Their options leave the list. */
std::string
CommonGroups(std::vector<Option> & options)
{
  std::string scan = TakeOut(options, { "ring", "line", "detectors", "sampling-rate", "sound-speed", "start-time" });
  scan += Parameter("boolean", "", StartsAtPulse, Element("default", "false"));
  scan += TakeOut(options, { "wave" });

  const std::string image = TakeOut(options, { "size", "spacing", "center", "method" });

  std::string speeds = Parameter("image", AnyVolume, BodyVolume, Element("channel", "input"));
  speeds += TakeOut(options, { "tissue-speed" });
  speeds += Parameter("image", ScalarVolume, SpeedMapVolume, Element("channel", "input"));
  speeds += TakeOut(options, { "find" });
  speeds += Parameter("image", ScalarVolume, FoundSpeeds, Element("channel", "output"));

  return Group("Scan", "How the wave data were recorded, where their file does not say", false, scan) +
         Group("Image", "The grid, and the method", false, image) +
         Group("Sound speeds", "A body or a map of speeds, given or found", false, speeds);
}
} // namespace

std::string
Title(std::string name)
{
  std::replace(name.begin(), name.end(), '-', ' ');
  name[0] = static_cast<char>(std::toupper(name[0]));
  return name;
}

std::string
Identifier(std::string name)
{
  std::replace(name.begin(), name.end(), '-', '_');
  return name;
}

std::string
EscapedForXml(const std::string & text)
{
  std::string escaped;
  for (const char c : text)
  {
    escaped += c == '&' ? "&amp;" : (c == '<' ? "&lt;" : (c == '>' ? "&gt;" : std::string(1, c)));
  }
  return escaped;
}

std::string
Describe()
{
  std::string xml =
    "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n<executable>\n" + Element("category", "Reconstruction", 1) +
    Element("title", "Photoacoustic Reconstruction", 1) +
    Element("description",
            "Reconstructs the initial pressure from the traces of a photoacoustic scanner, in 2D or 3D. A parameter "
            "that is zero, empty or 'default' is not given: it comes from the file, or has its default.",
            1) +
    Element("version", itk::PhotoacousticCommand::GetVersion(), 1) +
    Element("license", "Apache-2.0; linked to FFTW, GPL-2.0-or-later", 1) +
    Element("contributor", "The Photoacoustic project", 1) + InputAndOutput();
  std::vector<Option> options = itk::PhotoacousticCommand::GetOptions("reconstruct");
  xml += CommonGroups(options);
  std::string parameters;
  for (auto option = options.begin(); option != options.end(); ++option)
  {
    parameters += Parameter(*option);
    if (const std::string & group = option->group; option + 1 == options.end() || option[1].group != group)
    {
      xml += Group("More: " + group, "The other options of 'itkpat reconstruct' under " + group, true, parameters);
      parameters.clear();
    }
  }
  return xml + "</executable>\n";
}
} // namespace slicer
