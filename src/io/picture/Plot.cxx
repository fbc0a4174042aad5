#include "io/picture/Plot.h"

#include "core/Refuse.h"
#include "io/image/ImageFiles.h"
#include "io/text/Text.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
constexpr Offset Side = 400;
constexpr Offset LeftMargin = 64;
constexpr Offset Top = 32;
constexpr Offset Pitch = LeftMargin + Side + 24;
constexpr Offset Height = Top + Side + 52;
constexpr Offset Letter = 8;
constexpr Colour Ink{ 40, 40, 40 };
constexpr Colour Faint{ 228, 228, 228 };

/** Glyphs of 3 x 5 dots: an octal digit for each row, from the top. */
constexpr std::string_view         Characters = "0123456789abcdefghijklmnopqrstuvwxyz.-+/(),";
constexpr std::array<unsigned, 43> Glyphs{ 075557, 026227, 071747, 071717, 055711, 074717, 074757, 071122, 075757,
                                           075717, 025755, 065656, 034443, 065556, 074647, 074644, 034553, 055755,
                                           072227, 011152, 055655, 044447, 057755, 065555, 025552, 065644, 025573,
                                           065655, 034216, 072222, 055557, 055552, 055775, 055255, 055222, 071247,
                                           000002, 000700, 002720, 011244, 012221, 042224, 000024 };

/** Round numbers within a range, about five of them. */
std::vector<double>
Ticks(const Interval & range)
{
  const double rough = std::abs(range.high - range.low) / 5.0;
  const double decade = std::pow(10.0, std::floor(std::log10(rough)));
  const double step =
    decade * (rough < 1.5 * decade ? 1.0 : (rough < 3.5 * decade ? 2.0 : (rough < 7.5 * decade ? 5.0 : 10.0)));
  std::vector<double> ticks;
  for (int n = 0; n < 12; ++n)
  {
    if (const double tick = (std::ceil(std::min(range.low, range.high) / step) + n) * step;
        tick <= std::max(range.low, range.high))
    {
      ticks.push_back(tick + 0.0);
    }
  }
  return ticks;
}

Offset
WidthOf(const std::string & text)
{
  return Letter * static_cast<Offset>(text.size());
}
} // namespace

Figure::Figure(std::size_t charts)
  : m_Width(Pitch * static_cast<Offset>(charts))
  , m_Bytes(3 * m_Width * Height, 255)
  , m_Left(LeftMargin - Pitch)
{}

double
Figure::Column(double x) const
{
  return static_cast<double>(m_Left) + (x - m_X.low) / (m_X.high - m_X.low) * Side;
}

double
Figure::Row(double y) const
{
  return Top + (m_Y.high - y) / (m_Y.high - m_Y.low) * Side;
}

void
Figure::Fill(Offset x, Offset y, Offset width, Offset height, const Colour & colour)
{
  for (Offset row = std::max<Offset>(y, 0); row < std::min(y + height, Height); ++row)
  {
    for (Offset column = std::max<Offset>(x, 0); column < std::min(x + width, m_Width); ++column)
    {
      std::copy(colour.begin(), colour.end(), &m_Bytes[3 * (row * m_Width + column)]);
    }
  }
}

void
Figure::Write(Offset x, Offset y, const std::string & text, const Colour & colour)
{
  for (const char c : Lower(text))
  {
    const std::size_t glyph = Characters.find(c);
    for (Offset dot = 0; glyph != std::string_view::npos && dot < 15; ++dot)
    {
      if (((Glyphs[glyph] >> (14 - dot)) & 1U) != 0)
      {
        Fill(x + 2 * (dot % 3), y + 2 * (dot / 3), 2, 2, colour);
      }
    }
    x += Letter;
  }
}

void
Figure::NextChart(const std::string & title, const std::string & xLabel, Interval x, Interval y)
{
  const auto opened = [](const Interval & range) {
    return std::abs(range.high - range.low) > 1e-12 * std::abs(range.high)
             ? range
             : Interval{ range.low - 1.0, range.low + 1.0 };
  };
  m_Left += Pitch;
  m_X = opened(x);
  m_Y = opened(y);
  Fill(m_Left - 1, Top - 1, Side + 3, Side + 3, Ink);
  Fill(m_Left, Top, Side + 1, Side + 1, { 255, 255, 255 });
  for (const double tick : Ticks(m_X))
  {
    Fill(Floor(Column(tick)), Top, 1, Side + 1, Faint);
    Write(Floor(Column(tick)) - WidthOf(Text(tick)) / 2, Top + Side + 10, Text(tick), Ink);
  }
  for (const double tick : Ticks(m_Y))
  {
    Fill(m_Left, Floor(Row(tick)), Side + 1, 1, Faint);
    Write(m_Left - 6 - WidthOf(Text(tick)), Floor(Row(tick)) - 5, Text(tick), Ink);
  }
  Write(m_Left, Top - 20, title, Ink);
  Write(m_Left + (Side - WidthOf(xLabel)) / 2, Top + Side + 30, xLabel, Ink);
}

void
Figure::NextCurves(const std::string &                                      title,
                   const std::string &                                      xLabel,
                   const std::vector<double> &                              x,
                   std::vector<std::pair<std::string, std::vector<double>>> curves,
                   bool                                                     logarithmic)
{
  Interval range{ HUGE_VAL, -HUGE_VAL };
  for (auto & [name, values] : curves)
  {
    for (double & value : values)
    {
      value = logarithmic ? std::log10(std::max(value, 1e-16)) : value;
      range = { std::min(range.low, value), std::max(range.high, value) };
    }
  }
  const double margin = 0.05 * (range.high - range.low);
  NextChart(logarithmic ? "log10 of " + title : title,
            xLabel,
            { x.front(), x.back() },
            { range.low - margin, range.high + margin });
  for (std::size_t n = 0; n < curves.size(); ++n)
  {
    const auto & [name, values] = curves[n];
    for (std::size_t i = 1; i < x.size(); ++i)
    {
      Line(x[i - 1], values[i - 1], x[i], values[i], Palette[n % Palette.size()]);
    }
    Write(m_Left + 8, Top + 8 + 16 * static_cast<Offset>(n), name, Palette[n % Palette.size()]);
  }
}

void
Figure::Line(double x0, double y0, double x1, double y1, const Colour & colour)
{
  const double length = std::hypot(Column(x1) - Column(x0), Row(y1) - Row(y0));
  for (Offset step = 0; length < 100.0 * Side && step <= Ceil(length); ++step)
  {
    const double share = static_cast<double>(step) / std::max(std::ceil(length), 1.0);
    Mark(x0 + share * (x1 - x0), y0 + share * (y1 - y0), 1, colour);
  }
}

void
Figure::Mark(double x, double y, int radius, const Colour & colour)
{
  const double column = Column(x) - static_cast<double>(m_Left);
  if (column > -0.5 && column < Side + 0.5 && Row(y) > Top - 0.5 && Row(y) < Top + Side + 0.5)
  {
    Fill(Floor(Column(x) + 0.5) - radius,
         Floor(Row(y) + 0.5) - radius,
         Offset{ 2 } * radius,
         Offset{ 2 } * radius,
         colour);
  }
}

void
Figure::Show(const Canvas & canvas)
{
  Canvas shown{ Side, Side };
  ForEachIndex({ Side, Side, 1 }, [&](const Extent & at, std::size_t) {
    float extreme = 0.0F;
    ForEachIndex({ DivideUp(canvas.width, Side), DivideUp(canvas.height, Side), 1 },
                 [&](const Extent & i, std::size_t) {
                   const float value =
                     canvas.values[std::min(at[1] * canvas.height / Side + i[1], canvas.height - 1) * canvas.width +
                                   std::min(at[0] * canvas.width / Side + i[0], canvas.width - 1)];
                   extreme = std::abs(value) > std::abs(extreme) ? value : extreme;
                 });
    shown.values.push_back(extreme);
  });
  const std::vector<unsigned char> grey = ToGrey(shown);
  for (Offset i = 0; i < Side * Side; ++i)
  {
    Fill(m_Left + i % Side, Top + i / Side, 2, 2, { grey[i], grey[i], grey[i] });
  }
}

void
Figure::Save(const std::string & path) const
{
  WritePng(path, m_Bytes, m_Width, Height);
}
} // namespace itk::pat
