#include "io/picture/Overlay.h"

#include "core/Refuse.h"
#include "io/picture/Plot.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
namespace
{
constexpr Offset Margin = 16;
constexpr Offset BarWidth = 24;
constexpr Offset TickLength = 6;
constexpr Offset LeastBarHeight = 200; // room for the numbers beside a low image

/** From blue to red, at even steps. The hue tells the value, since the image below changes the brightness. */
constexpr std::array<Colour, 5> Hues{
  { { 30, 60, 255 }, { 0, 210, 255 }, { 40, 230, 60 }, { 255, 230, 0 }, { 255, 30, 20 } }
};

Colour
Mix(const Colour & from, const Colour & to, double share)
{
  Colour mixed{};
  for (std::size_t n = 0; n < mixed.size(); ++n)
  {
    mixed[n] = static_cast<unsigned char>(std::lround(from[n] + share * (to[n] - from[n])));
  }
  return mixed;
}

Colour
HueOf(double share)
{
  const double      place = std::clamp(share, 0.0, 1.0) * (Hues.size() - 1);
  const std::size_t below = std::min<std::size_t>(Floor(place), Hues.size() - 2);
  return Mix(Hues[below], Hues[below + 1], place - static_cast<double>(below));
}

/** How a share of the colours' range looks over a grey of the image. */
Colour
Blend(const Overlay & overlay, const Colour & grey, double share)
{
  constexpr double Darkest = 0.3; // a shade in which the hue can still be told
  return overlay.shades ? Mix({ 0, 0, 0 }, HueOf(share), Darkest + (1.0 - Darkest) * grey[0] / White[0])
                        : Mix(grey, HueOf(share), overlay.opacity);
}

Canvas
MiddleSlice(Grid grid, const float * pixels, const PictureStyle & style)
{
  const std::size_t first = grid.size[2] / 2 * grid.size[0] * grid.size[1];
  grid.size[2] = 1;
  return MakeCanvas({ grid, pixels + first }, style);
}

bool
Holds(const Canvas & mask, std::size_t pixel)
{
  return mask.values[pixel] >= 0.5F;
}

/** A constant map lies in the middle of a range of one percent either way. */
Interval
RangeOf(const Canvas & map)
{
  Interval range{ HUGE_VAL, -HUGE_VAL };
  for (const double value : map.values)
  {
    if (std::isfinite(value))
    {
      range = { std::min(range.low, value), std::max(range.high, value) };
    }
  }
  if (range.low > range.high)
  {
    return { 0.0, 1.0 };
  }
  constexpr double Legible = 1e-4; // a smaller share of the value does not show in the numbers' six digits
  const double     middle = 0.5 * (range.low + range.high);
  if (range.high - range.low > Legible * std::abs(middle))
  {
    return range;
  }
  const double reach = middle != 0.0 ? 0.01 * std::abs(middle) : 1.0;
  return { middle - reach, middle + reach };
}

/** Which pixel of a slice each dot of the picture shows. Small images are enlarged by a whole factor, and oblong pixels
 * keep their shape. */
class Zoom
{
public:
  explicit Zoom(const Canvas & slice)
    : m_Columns(static_cast<Offset>(slice.width))
    , m_Rows(static_cast<Offset>(slice.height))
  {
    constexpr double LeastSide = 500.0;
    constexpr double MostSide = 2000.0; // for the stretch of oblong pixels
    const double     finest = std::min(slice.pixelWidth, slice.pixelHeight);
    const double     across = static_cast<double>(m_Columns) * slice.pixelWidth / finest;
    const double     down = static_cast<double>(m_Rows) * slice.pixelHeight / finest;
    const double     side = std::max(across, down);
    const double     most = std::max(MostSide, static_cast<double>(std::max(m_Columns, m_Rows)));
    const double     factor = std::min(std::ceil(LeastSide / side), most / side);
    width = std::max<Offset>(std::lround(factor * across), 1);
    height = std::max<Offset>(std::lround(factor * down), 1);
  }

  /** Beyond the picture, the nearest pixel. */
  [[nodiscard]] std::size_t
  Pixel(Offset x, Offset y) const
  {
    const Offset column = std::clamp<Offset>(x, 0, width - 1) * m_Columns / width;
    const Offset row = std::clamp<Offset>(y, 0, height - 1) * m_Rows / height;
    return row * m_Columns + column;
  }

  Offset width = 0;
  Offset height = 0;

private:
  Offset m_Columns;
  Offset m_Rows;
};

/** Two dots wide: one on each side of the mask's edge. */
void
DrawOutline(Raster & raster, Offset top, const Zoom & zoom, const Canvas & mask)
{
  for (Offset y = 0; y < zoom.height; ++y)
  {
    for (Offset x = 0; x < zoom.width; ++x)
    {
      const auto differs = [&](Offset dx, Offset dy) {
        return Holds(mask, zoom.Pixel(x + dx, y + dy)) != Holds(mask, zoom.Pixel(x, y));
      };
      if (differs(-1, 0) || differs(1, 0) || differs(0, -1) || differs(0, 1))
      {
        raster.Fill(Margin + x, top + y, 1, 1, White);
      }
    }
  }
}

struct ColourBar
{
  Interval range;
  Offset   height;

  [[nodiscard]] Offset
  Width() const
  {
    Offset widest = 0;
    for (const double tick : Ticks(range))
    {
      widest = std::max(widest, Raster::WidthOf(Text(tick)));
    }
    return BarWidth + 2 * TickLength + widest;
  }

  /** Its colours look as they do over the image: from its black on the left to its white on the right. */
  void
  Draw(Raster & raster, Offset left, Offset top, const Overlay & overlay) const
  {
    const auto last = static_cast<double>(height - 1);
    raster.Fill(left - 1, top - 1, BarWidth + 2, height + 2, Ink);
    for (Offset row = 0; row < height; ++row)
    {
      for (Offset column = 0; column < BarWidth; ++column)
      {
        const Colour grey = Mix({ 0, 0, 0 }, White, Square(static_cast<double>(column) / (BarWidth - 1)));
        raster.Fill(left + column, top + row, 1, 1, Blend(overlay, grey, 1.0 - static_cast<double>(row) / last));
      }
    }
    for (const double tick : Ticks(range))
    {
      const Offset row = top + std::lround(last * (range.high - tick) / (range.high - range.low));
      raster.Fill(left + BarWidth, row, TickLength, 1, Ink);
      raster.Write(left + BarWidth + 2 * TickLength, row - Raster::TextHeight / 2, Text(tick));
    }
  }
};
} // namespace

void
WriteOverlay(const std::string & path, const Overlay & overlay, const PictureStyle & style)
{
  const PictureStyle linear{ std::nullopt, style.depth };
  const auto         slice = [&](const float * pixels) { return MiddleSlice(overlay.grid, pixels, linear); };
  Canvas             map = slice(overlay.map);
  if (overlay.coloured != nullptr)
  {
    const Canvas mask = slice(overlay.coloured);
    for (std::size_t pixel = 0; pixel < map.values.size(); ++pixel)
    {
      map.values[pixel] = Holds(mask, pixel) ? map.values[pixel] : NAN;
    }
  }

  const Zoom      zoom(map);
  const ColourBar bar{ overlay.range ? *overlay.range : RangeOf(map), std::max(zoom.height, LeastBarHeight) };
  const Offset    top = Margin + (overlay.label.empty() ? 0 : Raster::TextHeight + Margin);
  const Offset    labelWidth = Raster::WidthOf(overlay.label);
  const Offset    right = Margin + std::max(zoom.width + Margin + bar.Width(), labelWidth);
  Raster          raster(right + Margin, top + bar.height + Margin);
  raster.Write(right - labelWidth, Margin, overlay.label);
  bar.Draw(raster, right - bar.Width(), top, overlay);

  const std::vector<unsigned char> greys = ToGrey(MiddleSlice(overlay.grid, overlay.image, style), style);
  for (Offset y = 0; y < zoom.height; ++y)
  {
    for (Offset x = 0; x < zoom.width; ++x)
    {
      const std::size_t pixel = zoom.Pixel(x, y);
      const Colour      grey{ greys[pixel], greys[pixel], greys[pixel] };
      const double      share = (map.values[pixel] - bar.range.low) / (bar.range.high - bar.range.low);
      raster.Fill(Margin + x, top + y, 1, 1, std::isfinite(share) ? Blend(overlay, grey, share) : grey);
    }
  }
  if (overlay.outlined != nullptr)
  {
    DrawOutline(raster, top, zoom, slice(overlay.outlined));
  }
  raster.Save(path);
}
} // namespace itk::pat
