#include "radial/Pieces.h"

#include "radial/Kernels.h"

#include <algorithm>
#include <tuple>

namespace itk::pat
{
Pieces::Pieces(const Span & radii)
{
  for (Offset radius = radii.begin; radius < radii.end; ++radius)
  {
    const auto m = static_cast<float>(radius);
    m_Middle.push_back(m + 0.25F);
    m_OverFirst.push_back(1.0F / (m + 0.25F));
    m_OverSecond.push_back(1.0F / (m + 0.75F));
    m_OverWhole.push_back(1.0F / (2.0F * m + 1.0F));
  }
}

inline std::pair<float, float>
Pieces::Terms(std::size_t i, float before, float middle, float after) const
{
  // Newton's divided differences.
  const float rise = middle - before;
  const float nextRise = after - middle;
  const float first = (0.375F * rise + 0.125F * nextRise) * m_OverFirst[i];
  const float second = (0.125F * rise + 0.375F * nextRise) * m_OverSecond[i];
  const float curvature = (second - first) * m_OverWhole[i];
  return { first - curvature * m_Middle[i], curvature };
}

void
Pieces::FromSpline(const float * __restrict spline, float * __restrict table, Offset length) const
{
  float * __restrict linear = table + length;
  float * __restrict quadratic = table + 2 * length;
  for (std::size_t i = 0; i < m_Middle.size(); ++i)
  {
    table[i] = 0.5F * (spline[i] + spline[i + 1]);
  }
  for (std::size_t i = 0; i < m_Middle.size(); ++i)
  {
    std::tie(linear[i], quadratic[i]) = Terms(i, spline[i], spline[i + 1], spline[i + 2]);
  }
}

void
Pieces::FromPanel(const float * __restrict panel, float gain, float * __restrict table) const
{
  for (std::size_t i = 0; i < m_Middle.size(); ++i, panel += PanelWidth, table += 3 * BundleWidth)
  {
    for (std::size_t frame = 0; frame < BundleWidth; ++frame)
    {
      const float before = gain * panel[frame];
      const float middle = gain * panel[PanelWidth + frame];
      table[frame] = 0.5F * (before + middle);
      std::tie(table[BundleWidth + frame], table[2 * BundleWidth + frame]) =
        Terms(i, before, middle, gain * panel[2 * PanelWidth + frame]);
    }
  }
}

void
Pieces::ToSpline(const float * moments, float * spline) const
{
  std::fill_n(spline, m_Middle.size() + 2, 0.0F);
  for (std::size_t i = 0; i < m_Middle.size(); ++i, moments += 4)
  {
    const float curvature = (moments[2] - m_Middle[i] * moments[1]) * m_OverWhole[i];
    const float first = (moments[1] - curvature) * m_OverFirst[i];
    const float second = curvature * m_OverSecond[i];
    const float rise = 0.375F * first + 0.125F * second;
    const float nextRise = 0.125F * first + 0.375F * second;
    spline[i] += 0.5F * moments[0] - rise;
    spline[i + 1] += 0.5F * moments[0] + rise - nextRise;
    spline[i + 2] += nextRise;
  }
}
} // namespace itk::pat
