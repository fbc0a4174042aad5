#include "io/picture/Saturation.h"

#include "core/Quantile.h"
#include "core/Refuse.h"
#include "io/picture/Overlay.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
namespace
{
/** Below this share of the peak, the streaks and side lobes of bright vessels would pass for blood. */
constexpr double DefaultBloodShare = 0.2;

/** In deviations of the noise, which alone exceeds this at one pixel in some millions. */
constexpr double AboveNoise = 5.0;

/** The peak is the value that this share of the pixels exceeds, so that one hot spot does not hide all else. */
constexpr double BrightestShare = 5e-4;

/** From the steps between pixels two apart: neighbours share their noise, so that FinestDetail() would miss much of it.
 * Zeros are masked or clipped pixels. */
double
NoiseOfTotal(const float * total, std::size_t count)
{
  std::vector<float> steps;
  for (std::size_t n = 2; n < count; ++n)
  {
    if (const float step = std::abs(total[n] - total[n - 2]); total[n] != 0.0F && std::isfinite(step))
    {
      steps.push_back(step);
    }
  }
  // Where few pixels are not zero, they are the vessels themselves.
  return 4 * steps.size() < count ? 0.0 : Quantile(std::move(steps), 0.5) / (std::sqrt(2.0) * MedianSizeOfNoise);
}
} // namespace

void
WriteSaturation(const std::string & path, const Oxygenation & blood, const PictureStyle & style)
{
  if (blood.threshold && !(*blood.threshold >= 0.0 && *blood.threshold <= 1.0))
  {
    Refuse("The threshold for blood is a share of the peak, from 0 to 1, but it is ", *blood.threshold, ".");
  }
  Grid flat = blood.grid;
  flat.size[2] = 1;
  const std::size_t  pixels = Count(flat.size);
  std::vector<float> anatomy(pixels, -HUGE_VALF);
  std::vector<float> total(pixels, -HUGE_VALF); // it stays so where all is masked
  std::vector<float> saturation(pixels);
  for (std::size_t n = 0; n < Count(blood.grid.size); ++n)
  {
    const std::size_t pixel = n % pixels;
    anatomy[pixel] = std::isfinite(blood.anatomy[n]) ? std::max(anatomy[pixel], blood.anatomy[n]) : anatomy[pixel];
    if (blood.total[n] > total[pixel])
    {
      total[pixel] = std::max(blood.total[n], 0.0F);
      saturation[pixel] = blood.saturation[n];
    }
  }
  std::vector<float> unmasked;
  std::copy_if(total.begin(), total.end(), std::back_inserter(unmasked), [](float value) { return value >= 0.0F; });
  const double peak = unmasked.empty() ? 0.0 : Quantile(std::move(unmasked), 1.0 - BrightestShare);
  double       least = blood.threshold.value_or(DefaultBloodShare) * peak;
  if (!blood.threshold)
  {
    least = std::max(least, AboveNoise * NoiseOfTotal(blood.total, Count(blood.grid.size)));
  }
  for (std::size_t pixel = 0; pixel < pixels; ++pixel)
  {
    saturation[pixel] = total[pixel] > least ? saturation[pixel] : NAN;
  }
  Overlay overlay{ flat, anatomy.data(), saturation.data() };
  overlay.range = { 0.0, 1.0 };
  overlay.label = "oxygen saturation";
  overlay.shades = true;
  WriteOverlay(path, overlay, style);
}
} // namespace itk::pat
