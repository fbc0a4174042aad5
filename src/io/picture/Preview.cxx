#include "io/picture/Preview.h"

#include "core/Grids.h"
#include "core/Quantile.h"

#include <algorithm>
#include <cmath>
#include <iterator>

namespace itk::pat
{
namespace
{
constexpr std::size_t Gap = 4;

void
Paste(const Canvas & part, std::size_t left, std::size_t top, Canvas & whole)
{
  for (std::size_t y = 0; y < part.height; ++y)
  {
    std::copy_n(&part.values[y * part.width], part.width, &whole.values[(top + y) * whole.width + left]);
  }
}

/** An axis of the grid as a picture shows it: to the right or down, unless it is reversed. */
struct ShownAxis
{
  unsigned axis;
  bool     reversed;
};

struct View
{
  ShownAxis across;
  ShownAxis down;
};

std::vector<View>
ViewsOf(const Grid & grid, const std::optional<Vec3> & depth)
{
  const bool volume = grid.size[2] > 1;
  const auto rightward = [&](unsigned axis) { return ShownAxis{ axis, grid.axes[axis][axis] < 0.0 }; };
  const auto upward = [&](unsigned axis) { return ShownAxis{ axis, !rightward(axis).reversed }; };

  ShownAxis down = upward(volume ? 2 : 1);
  if (depth)
  {
    const auto along = [&](unsigned axis) { return Dot(*depth, grid.axes[axis]); };
    for (unsigned axis = 0; axis < (volume ? 3U : 2U); ++axis)
    {
      down.axis = std::abs(along(axis)) > std::abs(along(down.axis)) ? axis : down.axis;
    }
    down.reversed = along(down.axis) < 0.0;
  }
  const unsigned first = down.axis == 0 ? 1 : 0;
  const unsigned second = 3 - down.axis - first;
  if (!volume)
  {
    return { { rightward(first), down } };
  }
  return { { rightward(first), upward(second) }, { rightward(first), down }, { rightward(second), down } };
}

/** The maxima over the axis that the view does not show. */
Canvas
Project(const Picture & picture, const View & view, bool magnitudes)
{
  const Grid & grid = picture.grid;
  Canvas       canvas{ grid.size[view.across.axis], grid.size[view.down.axis] };
  canvas.values.assign(canvas.width * canvas.height, -HUGE_VALF);
  canvas.pixelWidth = grid.spacing[view.across.axis];
  canvas.pixelHeight = grid.spacing[view.down.axis];
  ForEachIndex(grid.size, [&](const Extent & i, std::size_t flat) {
    const auto place = [&](const ShownAxis & shown) {
      return shown.reversed ? grid.size[shown.axis] - 1 - i[shown.axis] : i[shown.axis];
    };
    const float value = picture.bytesPerPixel == sizeof(float)
                          ? static_cast<const float *>(picture.pixels)[flat]
                          : static_cast<float>(static_cast<const double *>(picture.pixels)[flat]);
    float &     greatest = canvas.values[place(view.down) * canvas.width + place(view.across)];
    greatest = std::max(greatest, magnitudes ? std::abs(value) : value);
  });
  return canvas;
}

/** The finest spacing, unless that would stretch a side beyond what a screen shows and the grid has. */
double
SquarePixelOf(const Grid & grid)
{
  constexpr double LongestStretchedSide = 4096.0;
  double           finest = HUGE_VAL;
  double           widest = 0.0;
  double           side = LongestStretchedSide;
  for (unsigned axis = 0; axis < (grid.size[2] > 1 ? 3U : 2U); ++axis)
  {
    finest = std::min(finest, grid.spacing[axis]);
    widest = std::max(widest, grid.spacing[axis] * static_cast<double>(grid.size[axis]));
    side = std::max(side, static_cast<double>(grid.size[axis]));
  }
  return std::max(finest, widest / side);
}

/** Each square pixel of this size takes the value at its centre. */
Canvas
WithSquarePixels(const Canvas & canvas, double pixel)
{
  const auto count = [pixel](std::size_t size, double spacing) {
    return static_cast<std::size_t>(std::max(1.0, std::round(static_cast<double>(size) * spacing / pixel)));
  };
  Canvas square{ count(canvas.width, canvas.pixelWidth), count(canvas.height, canvas.pixelHeight), {}, pixel, pixel };
  square.values.reserve(square.width * square.height);
  for (std::size_t y = 0; y < square.height; ++y)
  {
    const float * row = &canvas.values[(2 * y + 1) * canvas.height / (2 * square.height) * canvas.width];
    for (std::size_t x = 0; x < square.width; ++x)
    {
      square.values.push_back(row[(2 * x + 1) * canvas.width / (2 * square.width)]);
    }
  }
  return square;
}

std::vector<unsigned char>
ToDecibelGrey(const Canvas & canvas, double peak, double dynamicRange)
{
  std::vector<unsigned char> grey(canvas.values.size());
  std::transform(canvas.values.begin(), canvas.values.end(), grey.begin(), [=](float value) {
    const double level = value > 0.0F && peak > 0.0 ? 1.0 + 20.0 * std::log10(value / peak) / dynamicRange : 0.0;
    return static_cast<unsigned char>(std::lround(255.0 * std::clamp(level, 0.0, 1.0)));
  });
  return grey;
}
} // namespace

Canvas
MakeCanvas(const Picture & picture, const PictureStyle & style, bool squarePixels)
{
  std::vector<Canvas> parts;
  Canvas              whole;
  for (const View & view : ViewsOf(picture.grid, style.depth))
  {
    parts.push_back(Project(picture, view, style.dynamicRange.has_value()));
    if (squarePixels)
    {
      parts.back() = WithSquarePixels(parts.back(), SquarePixelOf(picture.grid));
    }
    whole.width += parts.back().width + (parts.size() > 1 ? Gap : 0);
    whole.height = std::max(whole.height, parts.back().height);
  }
  if (parts.size() == 1)
  {
    return parts[0];
  }
  whole.values.assign(whole.width * whole.height, NAN);
  std::size_t left = 0;
  for (const Canvas & part : parts)
  {
    Paste(part, left, (whole.height - part.height) / 2, whole);
    left += part.width + Gap;
  }
  return whole;
}

Canvas
ContactSheet(const std::vector<Canvas> & canvases)
{
  const std::size_t columns = Ceil(std::sqrt(static_cast<double>(canvases.size())));
  const std::size_t width = canvases[0].width + Gap;
  const std::size_t height = canvases[0].height + Gap;
  Canvas            whole{ columns * width - Gap, DivideUp(canvases.size(), columns) * height - Gap };
  whole.values.assign(whole.width * whole.height, NAN);
  for (std::size_t n = 0; n < canvases.size(); ++n)
  {
    Paste(canvases[n], n % columns * width, n / columns * height, whole);
  }
  return whole;
}

std::vector<unsigned char>
ToGrey(const Canvas & canvas, const PictureStyle & style)
{
  std::vector<float> finite;
  std::copy_if(canvas.values.begin(), canvas.values.end(), std::back_inserter(finite), [](float value) {
    return std::isfinite(value);
  });
  std::vector<unsigned char> grey(canvas.values.size());
  if (finite.empty())
  {
    return grey;
  }
  const auto quantile = [&](double share) -> double { return Quantile(finite.begin(), finite.end(), share); };
  if (style.dynamicRange)
  {
    return ToDecibelGrey(canvas, quantile(1.0), *style.dynamicRange);
  }
  // In an image of a few small sources, even the 99.9th percentile is background.
  const double black = quantile(0.005);
  const double white = std::max(quantile(0.999), black + 0.5 * (quantile(1.0) - black));
  std::transform(canvas.values.begin(), canvas.values.end(), grey.begin(), [=](float value) {
    return static_cast<unsigned char>(
      white > black && value > black ? std::lround(255.0 * std::min((value - black) / (white - black), 1.0)) : 0);
  });
  return grey;
}
} // namespace itk::pat
