#include "io/picture/Raster.h"

#include "io/image/ImageFiles.h"

#include <algorithm>
#include <string_view>

namespace itk::pat
{
namespace
{
constexpr Offset GlyphWidth = 5;
constexpr Offset GlyphHeight = 7;
constexpr Offset DotSize = Raster::TextHeight / GlyphHeight;
constexpr Offset Advance = (GlyphWidth + 1) * DotSize;

/** The printable ASCII characters from the space to the z. Each row of five dots, from the top, is a digit in base 32.
 * Rows past the seventh hang below the line. */
// clang-format off
constexpr std::array<std::string_view, 'z' - ' ' + 1> Glyphs{
  "", "4444404", "AA", "AAVAVAA", "4FKE5U4", "PP248JJ", "CIK8LID", "44", "2488842", "8422248", "04LEL4", "044V44",
  "00000448", "000V", "00000CC", "11248GG",
  "EHJLPHE", "4C4444E", "EH1248V", "U11E11U", "26AIV22", "VGU11HE", "68GUHHE", "V124888", "EHHEHHE", "EHHF12C",
  "0CC0CC", "0CC0C48", "248G842", "00V0V", "8421248", "EH12404", "EHNLNGE",
  "EHHVHHH", "UHHUHHU", "EHGGGHE", "UHHHHHU", "VGGUGGV", "VGGUGGG", "EHGNHHF", "HHHVHHH", "E44444E", "72222IC",
  "HIKOKIH", "GGGGGGV", "HRLLHHH", "HPPLJJH", "EHHHHHE", "UHHUGGG", "EHHHLID", "UHHUKIH", "FGGE11U", "V444444",
  "HHHHHHE", "HHHHAA4", "HHHLLRH", "HHA4AHH", "HHA4444", "V1248GV",
  "E88888E", "GG84211", "E22222E", "4AH", "0000000V", "84",
  "00E1FHF", "GGUHHHU", "00FGGGF", "11FHHHF", "00EHVGE", "698S888", "00FHHHF1E", "GGUHHHH", "40C444E", "2062222IC",
  "GGIKOKI", "C44444E", "00QLLLL", "00UHHHH", "00EHHHE", "00UHHHUGG", "00FHHHF11", "00MPGGG", "00FGE1U", "88S8896",
  "00HHHHF", "00HHHA4", "00HHLLA", "00HA4AH", "00HHHHF1E", "00V248V" };
// clang-format on

/** The further bytes of a character in UTF-8 take no room. */
bool
TakesRoom(char byte)
{
  return (static_cast<unsigned char>(byte) & 0xC0U) != 0x80U;
}
} // namespace

Offset
Raster::WidthOf(const std::string & text)
{
  return Advance * std::count_if(text.begin(), text.end(), TakesRoom);
}

Raster::Raster(Offset width, Offset height)
  : m_Width(width)
  , m_Height(height)
  , m_Bytes(3 * width * height, 255)
{}

void
Raster::Fill(Offset x, Offset y, Offset width, Offset height, const Colour & colour)
{
  for (Offset row = std::max<Offset>(y, 0); row < std::min(y + height, m_Height); ++row)
  {
    for (Offset column = std::max<Offset>(x, 0); column < std::min(x + width, m_Width); ++column)
    {
      std::copy(colour.begin(), colour.end(), &m_Bytes[3 * (row * m_Width + column)]);
    }
  }
}

void
Raster::Write(Offset x, Offset y, const std::string & text, const Colour & colour)
{
  for (const char c : text)
  {
    if (!TakesRoom(c))
    {
      continue;
    }
    Offset top = y;
    for (const char digit : Glyphs[(c >= ' ' && c <= 'z' ? c : '?') - ' '])
    {
      const unsigned row = digit <= '9' ? digit - '0' : digit - 'A' + 10;
      for (Offset column = 0; column < GlyphWidth; ++column)
      {
        if (((row >> (GlyphWidth - 1 - column)) & 1U) != 0)
        {
          Fill(x + DotSize * column, top, DotSize, DotSize, colour);
        }
      }
      top += DotSize;
    }
    x += Advance;
  }
}

void
Raster::Save(const std::string & path) const
{
  WritePng(path, m_Bytes, m_Width, m_Height);
}
} // namespace itk::pat
