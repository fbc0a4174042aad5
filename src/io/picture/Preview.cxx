#include "io/picture/Preview.h"

#include "core/Grids.h"

#include <algorithm>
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

/** The maxima over the axis that is neither `across` nor `up`. */
Canvas
Project(const Picture & picture, unsigned across, unsigned up)
{
  const Grid & grid = picture.grid;
  Canvas       canvas{ grid.size[across], grid.size[up] };
  canvas.values.assign(canvas.width * canvas.height, -HUGE_VALF);
  ForEachIndex(grid.size, [&](const Extent & i, std::size_t flat) {
    const std::size_t x = grid.axes[across][across] < 0.0 ? canvas.width - 1 - i[across] : i[across];
    const std::size_t y = grid.axes[up][up] < 0.0 ? i[up] : canvas.height - 1 - i[up];
    const float       value = picture.bytesPerPixel == sizeof(float)
                                ? static_cast<const float *>(picture.pixels)[flat]
                                : static_cast<float>(static_cast<const double *>(picture.pixels)[flat]);
    canvas.values[y * canvas.width + x] = std::max(canvas.values[y * canvas.width + x], value);
  });
  return canvas;
}
} // namespace

Canvas
MakeCanvas(const Picture & picture)
{
  const Extent & size = picture.grid.size;
  if (size[2] == 1)
  {
    return Project(picture, 0, 1);
  }
  Canvas whole{ 2 * size[0] + size[1] + 2 * Gap, std::max(size[1], size[2]) };
  whole.values.assign(whole.width * whole.height, NAN);
  std::size_t left = 0;
  for (const Canvas & view : { Project(picture, 0, 1), Project(picture, 0, 2), Project(picture, 1, 2) })
  {
    Paste(view, left, (whole.height - view.height) / 2, whole);
    left += view.width + Gap;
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
ToGrey(const Canvas & canvas)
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
  const auto quantile = [&](double share) -> double {
    const auto at = finite.begin() + Floor(share * static_cast<double>(finite.size() - 1));
    std::nth_element(finite.begin(), at, finite.end());
    return *at;
  };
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
