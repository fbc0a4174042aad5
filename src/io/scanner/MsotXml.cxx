#include "io/scanner/MsotXml.h"

#include "core/Refuse.h"
#include "core/Text.h"

#include <algorithm>
#include <exception>
#include <expat.h>
#include <istream>
#include <memory>

namespace itk::pat
{
namespace
{
/** The scanner's files nest 10 deep, and their longest text is an impulse response of some 20,000 characters. */
constexpr std::size_t DeepestNesting = 100;
constexpr std::size_t LongestText = std::size_t{ 1 } << 22U;

constexpr double MostSamples = 1e9;

constexpr std::array PulseFields{ std::pair("WAVELENGTH", &PulseLog::wavelengths),
                                  std::pair("POWER", &PulseLog::energies),
                                  std::pair("OverallCorrectionFactor", &PulseLog::otherEnergies),
                                  std::pair("IDOffset", &PulseLog::places),
                                  std::pair("TEMPERATURE", &PulseLog::temperatures),
                                  std::pair("Z-POS", &PulseLog::slices) };

std::optional<std::string>
DecodeBase64(std::string_view text)
{
  constexpr std::string_view Digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
  constexpr std::string_view Filling = "= \t\r\n";
  constexpr unsigned         BitsPerDigit = 6;
  std::string                bytes;
  unsigned                   bits = 0;
  unsigned                   count = 0;
  for (const char character : text)
  {
    if (Filling.find(character) != std::string_view::npos)
    {
      continue;
    }
    const std::size_t digit = Digits.find(character);
    if (digit == std::string_view::npos)
    {
      return {};
    }
    bits = bits << BitsPerDigit | static_cast<unsigned>(digit);
    count += BitsPerDigit;
    if (count >= 8)
    {
      count -= 8;
      bytes.push_back(static_cast<char>(bits >> count & 0xFFU));
    }
  }
  return bytes;
}

/** Takes what we need from Expat's stream of elements, so that a file of many frames is never held whole. */
class MsotParser
{
public:
  explicit MsotParser(const std::string & name)
    : m_Name(name)
  {
    XML_SetUserData(m_Expat.get(), this);
    XML_SetElementHandler(
      m_Expat.get(),
      [](void * self, const char * tag, const char ** attributes) { Call(self, &MsotParser::Open, tag, attributes); },
      [](void * self, const char *) { Call(self, &MsotParser::Close); });
    XML_SetCharacterDataHandler(
      m_Expat.get(), [](void * self, const char * text, int length) { Call(self, &MsotParser::Append, text, length); });
    XML_SetStartDoctypeDeclHandler(m_Expat.get(), [](void * self, const char *, const char *, const char *, int) {
      Call(self, &MsotParser::RefuseDocumentType);
    });
  }

  MsotDescription
  Parse(std::istream & xml)
  {
    constexpr std::size_t BytesAtOnce = std::size_t{ 1 } << 16U;
    std::vector<char>     bytes(BytesAtOnce);
    for (bool last = false; !last;)
    {
      last = !xml.read(bytes.data(), BytesAtOnce);
      if (XML_Parse(m_Expat.get(), bytes.data(), static_cast<int>(xml.gcount()), last ? 1 : 0) == XML_STATUS_OK)
      {
        continue;
      }
      if (m_Thrown)
      {
        std::rethrow_exception(m_Thrown);
      }
      const XML_Error error = XML_GetErrorCode(m_Expat.get());
      const bool      early = error == XML_ERROR_NO_ELEMENTS || error == XML_ERROR_UNCLOSED_TOKEN;
      RefuseHere(early ? "the XML is cut short. Copy the file again"
                       : Text("the XML is not valid: ", XML_ErrorString(error)));
    }
    RequireComplete();
    return std::move(m_Scan);
  }

private:
  /** No exception may pass through Expat, so it is kept until that has returned. */
  template <typename TMember, typename... TArguments>
  static void
  Call(void * self, TMember member, TArguments... arguments)
  {
    auto & parser = *static_cast<MsotParser *>(self);
    try
    {
      if (!parser.m_Thrown)
      {
        (parser.*member)(arguments...);
      }
    }
    catch (...)
    {
      parser.m_Thrown = std::current_exception();
      XML_StopParser(parser.m_Expat.get(), XML_FALSE);
    }
  }

  [[noreturn]] void
  RefuseHere(const std::string & cause) const
  {
    Refuse("In ", m_Name, ", line ", XML_GetCurrentLineNumber(m_Expat.get()), ": ", cause, ".");
  }

  void
  RefuseDocumentType() const
  {
    RefuseHere("the XML has a DOCTYPE, which no scanner writes. Its entities are not expanded");
  }

  [[nodiscard]] bool
  IsWithin(std::string_view tag) const
  {
    return std::find(m_Open.begin(), m_Open.end(), tag) != m_Open.end();
  }

  void
  Open(const char * qualified, const char ** attributes)
  {
    const std::string_view full = qualified;
    const std::string_view tag = full.substr(full.rfind(':') + 1);
    if (m_Open.size() >= DeepestNesting)
    {
      RefuseHere("the XML nests far deeper than a scanner's");
    }
    if (tag == "PROJECTION" && IsWithin("FRAME-DESC"))
    {
      m_Scan.positions.emplace_back(NAN, NAN, 0.0);
      m_Coordinates = 0;
    }
    const bool pulse = tag == "DataModelScanFrame" || (tag == "Frame" && !IsWithin("DataModelScanFrame"));
    if (pulse && IsWithin("ScanFrames"))
    {
      for (const auto & [name, list] : PulseFields)
      {
        (m_Scan.pulses.*list).push_back(NAN);
      }
    }
    m_Open.emplace_back(tag);
    m_Text.clear();
    m_Axis.clear();
    m_Prefix.clear();
    for (; *attributes != nullptr; attributes += 2)
    {
      const std::string_view key = attributes[0];
      m_Axis = key == "axis-ref" ? attributes[1] : m_Axis;
      m_Prefix = key == "unit-modifier" ? attributes[1] : m_Prefix;
    }
  }

  void
  Append(const char * text, int length)
  {
    if (m_Text.size() < LongestText)
    {
      m_Text.append(text, length);
    }
  }

  [[nodiscard]] double
  Number() const
  {
    const std::optional<double> number = ParseNumber(Trim(m_Text));
    if (!number || !std::isfinite(*number))
    {
      RefuseHere(Text(m_Open.back(), " is ", Quoted(Trim(m_Text)), ", which is no number"));
    }
    return *number;
  }

  [[nodiscard]] double
  PositiveNumber() const
  {
    if (!(Number() > 0.0))
    {
      RefuseHere(Text(m_Open.back(), " is ", Number(), ", but must be above 0"));
    }
    return Number();
  }

  void
  TakeCoordinate()
  {
    constexpr double  MillimetresPerMetre = 1e3;
    const std::size_t axis = m_Axis.empty() ? m_Coordinates : std::string_view("123").find(m_Axis);
    if (axis > 2 || m_Axis.size() > 1)
    {
      RefuseHere("a detector has a VALUE for another axis than 1, 2 or 3");
    }
    m_Scan.positions.back()[axis] = MillimetresPerMetre * Number();
    ++m_Coordinates;
  }

  /** One that is no number counts as missing. */
  void
  TakeOfPulse(const std::string & tag)
  {
    for (const auto & [name, list] : PulseFields)
    {
      if (std::vector<double> & values = m_Scan.pulses.*list; tag == name && !values.empty())
      {
        values.back() = ParseNumber(Trim(m_Text)).value_or(NAN);
      }
    }
  }

  void
  Close()
  {
    const std::string & tag = m_Open.back();
    if (IsWithin("ScanFrames"))
    {
      TakeOfPulse(tag);
    }
    else if (tag == "VALUE" && IsWithin("PROJECTION") && IsWithin("FRAME-DESC") && !m_Scan.positions.empty())
    {
      TakeCoordinate();
    }
    else if (tag == "WAVELENGTH" && IsWithin("WAVELENGTHS"))
    {
      m_Scan.wavelengths.push_back(PositiveNumber());
    }
    else if (tag == "SAMPLING-FREQUENCY" && m_Scan.samplingRate == 0.0)
    {
      // It is in MHz, unless the file says kHz or the number can only be in Hz.
      constexpr double LeastInHertz = 1e5;
      const double     rate = PositiveNumber();
      m_Scan.samplingRate = m_Prefix == "k" ? 1e-3 * rate : (rate >= LeastInHertz ? 1e-6 * rate : rate);
    }
    else if (tag == "RECORDED-LENGTH" && m_Scan.samples == 0)
    {
      if (PositiveNumber() != std::floor(Number()) || Number() > MostSamples)
      {
        RefuseHere(Text(tag, " is ", Quoted(Trim(m_Text)), ", which is no number of samples"));
      }
      m_Scan.samples = static_cast<std::size_t>(Number());
    }
    else if (tag == "DAQTriggerDelay")
    {
      m_Scan.triggerDelay = ParseNumber(Trim(m_Text)).value_or(0.0);
    }
    else if (const std::string word = tag == "ImpulseResponse" ? Lower(Trim(m_Text)) : "";
             !word.empty() && word != "true" && word != "false" && m_Scan.response == "")
    {
      m_Scan.response = DecodeBase64(m_Text); // the presets have a switch of the same name
    }
    m_Open.pop_back();
    m_Text.clear();
  }

  void
  RequireComplete() const
  {
    for (const auto & [missing, what] : { std::pair(m_Scan.samplingRate == 0.0, "SAMPLING-FREQUENCY"),
                                          std::pair(m_Scan.samples == 0, "RECORDED-LENGTH"),
                                          std::pair(m_Scan.positions.empty(), "detectors under FRAME-DESC"),
                                          std::pair(m_Scan.wavelengths.empty(), "WAVELENGTHS"),
                                          std::pair(m_Scan.pulses.wavelengths.empty(), "pulses under ScanFrames") })
    {
      if (missing)
      {
        Refuse("The XML in ", m_Name, " has no ", what, ", so it describes no whole MSOT scan.");
      }
    }
    for (std::size_t i = 0; i < m_Scan.positions.size(); ++i)
    {
      if (!std::isfinite(Norm(m_Scan.positions[i])))
      {
        Refuse("In ", m_Name, ", PROJECTION ", i + 1, " lacks a VALUE of its detector's position.");
      }
    }
  }

  const std::string &                                     m_Name;
  std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> m_Expat{ XML_ParserCreate(nullptr), XML_ParserFree };
  std::exception_ptr                                      m_Thrown;
  MsotDescription                                         m_Scan;

  std::vector<std::string> m_Open; /**< The elements that have begun and not ended. */
  std::string              m_Text; /**< This and the two attributes are of the last that began. */
  std::string              m_Axis;
  std::string              m_Prefix;
  std::size_t              m_Coordinates = 0; /**< Those of the last detector so far. */
};
} // namespace

MsotDescription
ParseMsot(std::istream & xml, const std::string & name)
{
  return MsotParser(name).Parse(xml);
}
} // namespace itk::pat
