#include "io/picture/Plot.h"

#include "core/Refuse.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
constexpr Offset Side = 500;
constexpr Offset LeftMargin = 96;
constexpr Offset Top = 32;
constexpr Offset Pitch = LeftMargin + Side + 40;
constexpr Offset Height = Top + Side + 60;
constexpr Colour Faint{ 228, 228, 228 };
} // namespace

std::vector<double>
Ticks(const Interval & range)
{
  const double rough = std::abs(range.high - range.low) / 5.0;
  const double decade = std::pow(10.0, std::floor(std::log10(rough)));
  const double step =
    decade * (rough < 1.5 * decade ? 1.0 : (rough < 3.5 * decade ? 2.0 : (rough < 7.5 * decade ? 5.0 : 10.0)));
  constexpr double    Rounding = 1e-6; // an end that is a round number gets its tick
  std::vector<double> ticks;
  for (int n = 0; n < 12; ++n)
  {
    if (const double tick = (std::ceil(std::min(range.low, range.high) / step - Rounding) + n) * step;
        tick <= std::max(range.low, range.high) + Rounding * step)
    {
      ticks.push_back(tick + 0.0);
    }
  }
  return ticks;
}

Figure::Figure(std::size_t charts)
  : m_Raster(Pitch * static_cast<Offset>(charts), Height)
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
  m_Raster.Fill(m_Left - 1, Top - 1, Side + 3, Side + 3, Ink);
  m_Raster.Fill(m_Left, Top, Side + 1, Side + 1, White);
  for (const double tick : Ticks(m_X))
  {
    m_Raster.Fill(Floor(Column(tick)), Top, 1, Side + 1, Faint);
    m_Raster.Write(Floor(Column(tick)) - Raster::WidthOf(Text(tick)) / 2, Top + Side + 10, Text(tick));
  }
  for (const double tick : Ticks(m_Y))
  {
    m_Raster.Fill(m_Left, Floor(Row(tick)), Side + 1, 1, Faint);
    m_Raster.Write(m_Left - 6 - Raster::WidthOf(Text(tick)), Floor(Row(tick)) - Raster::TextHeight / 2, Text(tick));
  }
  m_Raster.Write(m_Left, Top - 24, title);
  m_Raster.Write(m_Left + (Side - Raster::WidthOf(xLabel)) / 2, Top + Side + 34, xLabel);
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
    m_Raster.Write(m_Left + 8, Top + 8 + 20 * static_cast<Offset>(n), name, Palette[n % Palette.size()]);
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
    m_Raster.Fill(Floor(Column(x) + 0.5) - radius,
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
    m_Raster.Fill(m_Left + i % Side, Top + i / Side, 2, 2, { grey[i], grey[i], grey[i] });
  }
}

void
Figure::Save(const std::string & path) const
{
  m_Raster.Save(path);
}
} // namespace itk::pat
