// Coloured dots to draw boxes and text on, saved as a PNG.
#pragma once

#include "core/Math.h"

#include <array>
#include <string>
#include <vector>

namespace itk::pat
{
using Colour = std::array<unsigned char, 3>;

constexpr Colour White{ 255, 255, 255 };
constexpr Colour Ink{ 40, 40, 40 };

/** It starts white. Rows count from the top, and what is drawn outside is lost. */
class Raster
{
public:
  /** Of a capital letter, in dots. */
  static constexpr Offset TextHeight = 14;

  [[nodiscard]] static Offset
  WidthOf(const std::string & text);

  Raster(Offset width, Offset height);

  void
  Fill(Offset x, Offset y, Offset width, Offset height, const Colour & colour);

  /** From its top left corner. A character that the font lacks shows as a question mark. */
  void
  Write(Offset x, Offset y, const std::string & text, const Colour & colour = Ink);

  void
  Save(const std::string & path) const;

private:
  Offset                     m_Width;
  Offset                     m_Height;
  std::vector<unsigned char> m_Bytes;
};
} // namespace itk::pat
