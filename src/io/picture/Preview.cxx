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
Paste(const Panel & part, std::size_t left, std::size_t top, Panel & whole)
{
  for (std::size_t y = 0; y < part.height; ++y)
  {
    std::copy_n(&part.values[y * part.width], part.width, &whole.values[(top + y) * whole.width + left]);
  }
}

/** The maxima over the axis that is neither `across` nor `up`. */
Panel
Project(const Picture & picture, unsigned across, unsigned up)
{
  const Grid & grid = picture.grid;
  Panel        panel{ grid.size[across], grid.size[up] };
  panel.values.assign(panel.width * panel.height, -HUGE_VALF);
  ForEachIndex(grid.size, [&](const Extent & i, std::size_t flat) {
    const std::size_t x = grid.axes[across][across] < 0.0 ? panel.width - 1 - i[across] : i[across];
    const std::size_t y = grid.axes[up][up] < 0.0 ? i[up] : panel.height - 1 - i[up];
    const float       value = picture.bytesPerPixel == sizeof(float)
                                ? static_cast<const float *>(picture.pixels)[flat]
                                : static_cast<float>(static_cast<const double *>(picture.pixels)[flat]);
    panel.values[y * panel.width + x] = std::max(panel.values[y * panel.width + x], value);
  });
  return panel;
}
} // namespace

Panel
MakePanel(const Picture & picture)
{
  const Extent & size = picture.grid.size;
  if (size[2] == 1)
  {
    return Project(picture, 0, 1);
  }
  Panel whole{ 2 * size[0] + size[1] + 2 * Gap, std::max(size[1], size[2]) };
  whole.values.assign(whole.width * whole.height, NAN);
  std::size_t left = 0;
  for (const Panel & view : { Project(picture, 0, 1), Project(picture, 0, 2), Project(picture, 1, 2) })
  {
    Paste(view, left, (whole.height - view.height) / 2, whole);
    left += view.width + Gap;
  }
  return whole;
}

Panel
ContactSheet(const std::vector<Panel> & panels)
{
  const std::size_t columns = Ceil(std::sqrt(static_cast<double>(panels.size())));
  const std::size_t width = panels[0].width + Gap;
  const std::size_t height = panels[0].height + Gap;
  Panel             whole{ columns * width - Gap, DivideUp(panels.size(), columns) * height - Gap };
  whole.values.assign(whole.width * whole.height, NAN);
  for (std::size_t n = 0; n < panels.size(); ++n)
  {
    Paste(panels[n], n % columns * width, n / columns * height, whole);
  }
  return whole;
}

std::vector<unsigned char>
ToGrey(const Panel & panel)
{
  std::vector<float> finite;
  std::copy_if(panel.values.begin(), panel.values.end(), std::back_inserter(finite), [](float value) {
    return std::isfinite(value);
  });
  std::vector<unsigned char> grey(panel.values.size());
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
  std::transform(panel.values.begin(), panel.values.end(), grey.begin(), [=](float value) {
    return static_cast<unsigned char>(
      white > black && value > black ? std::lround(255.0 * std::min((value - black) / (white - black), 1.0)) : 0);
  });
  return grey;
}
} // namespace itk::pat
