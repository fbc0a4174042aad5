#include "regularize/BlurredMisfit.h"

#include "core/Refuse.h"
#include "regularize/Fista.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
namespace
{
/** Four standard deviations of the blur's energy, in mm, which the roughness of its spectrum gives (Parseval). */
double
ReachOf(const RadialBlur & blur, double highest)
{
  constexpr int Steps = 256;
  const double  step = highest / Steps;
  double        energy = 0.0;
  double        moment = 0.0;
  for (int n = 0; n < Steps; ++n)
  {
    energy += Square(blur(n * step));
    moment += Square((blur((n + 1) * step) - blur(n * step)) / step);
  }
  return energy > 0.0 ? 4.0 * std::sqrt(moment / energy) : 0.0;
}

Extent
MarginFor(const RadialBlur & blur, const Grid & grid)
{
  const double reach = ReachOf(blur, Pi / SpacingRange(grid).low);
  Extent       margin{};
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    margin[axis] = std::clamp<Offset>(Ceil(reach / grid.spacing[axis]), 2, grid.dimension == 2 ? 48 : 12);
  }
  return margin;
}

Grid
WithMargin(const Grid & grid, const Extent & margin)
{
  constexpr double OwnBytesPerPoint = 4 * sizeof(float); // the box, its gains, the observation and its mask
  Grid             domain = grid;
  domain.origin = grid.Point(-1.0 * ToVec3(margin));
  for (unsigned axis = 0; axis < grid.dimension; ++axis)
  {
    domain.size[axis] += 2 * margin[axis];
  }
  RequireGridFits(domain, FistaBytesPerPixel + OwnBytesPerPoint);
  return domain;
}
} // namespace

BlurredMisfit::BlurredMisfit(const RadialBlur & blur, const Grid & grid, const std::optional<Ball> & enclosure)
  : m_Size(grid.size)
  , m_Margin(MarginFor(blur, grid))
  , m_Domain(WithMargin(grid, m_Margin))
  , m_Box(grid.dimension, m_Domain.size) // what wraps round falls into the margin
  , m_Seen(Count(m_Domain.size))
{
  const double          highest = Pi * std::sqrt(3.0) / SpacingRange(grid).low;
  const SampledFunction table(1.01 * highest, highest / 4096, [&](double k) { return blur(std::abs(k)); });
  m_Gains = m_Box.Tabulate([&](const Vec3 & cycles) {
    double square = 0.0;
    for (unsigned axis = 0; axis < grid.dimension; ++axis)
    {
      square += Square(cycles[axis] / grid.spacing[axis]);
    }
    return table(2.0 * Pi * std::sqrt(square));
  });
  m_TypicalGain = std::sqrt(Dot(m_Gains, m_Gains) / static_cast<double>(m_Gains.size()));
  if (!(m_TypicalGain > 1e-15))
  {
    Refuse("The detectors are deaf to every wave that this grid can make. Check the transducer's band and the grid's "
           "spacing.");
  }
  std::transform(m_Gains.begin(), m_Gains.end(), m_Gains.begin(), [this](float gain) {
    return static_cast<float>(gain / m_TypicalGain);
  });

  const Mask inside = PointsWithin(grid, enclosure);
  for (std::size_t row = 0; row < m_Size[1] * m_Size[2]; ++row)
  {
    for (std::size_t x = 0; x < m_Size[0]; ++x)
    {
      m_Seen[RowInDomain(row) + x] = inside.empty() || inside[row * m_Size[0] + x] != 0 ? 1 : 0;
    }
  }
}

std::size_t
BlurredMisfit::RowInDomain(std::size_t row) const
{
  return Flatten({ m_Margin[0], m_Margin[1] + row % m_Size[1], m_Margin[2] + row / m_Size[1] }, m_Domain.size);
}

Pixels
BlurredMisfit::Observe(const float * image, const Workers & workers)
{
  m_Observed.assign(m_Seen.size(), 0.0F);
  for (std::size_t row = 0; row < m_Size[1] * m_Size[2]; ++row)
  {
    const float * values = image + row * m_Size[0];
    std::transform(values, values + m_Size[0], &m_Observed[RowInDomain(row)], [this](float value) {
      return static_cast<float>(value / m_TypicalGain);
    });
  }
  // A cautious Wiener filter: the observation's edge is no blurred source, and a bolder one would ring there.
  constexpr float    Damping = 0.1F;
  std::vector<float> wiener(m_Gains.size());
  std::transform(m_Gains.begin(), m_Gains.end(), wiener.begin(), [](float g) { return g / (Square(g) + Damping); });
  Pixels u(m_Seen.size());
  m_Box.Load(m_Observed.data(), m_Domain.size, workers);
  m_Box.Apply(wiener, workers);
  m_Box.Store(u.data(), m_Domain.size, workers);
  return u;
}

void
BlurredMisfit::Gradient(const Pixels & u, Pixels & gradient, const Workers & workers)
{
  m_Box.Load(u.data(), m_Domain.size, workers);
  m_Box.Apply(m_Gains, workers);
  m_Box.Store(gradient.data(), m_Domain.size, workers);
  std::transform(gradient.begin(), gradient.end(), m_Observed.begin(), gradient.begin(), std::minus<>());
  std::transform(
    gradient.begin(), gradient.end(), m_Seen.begin(), gradient.begin(), [](float value, std::uint8_t seen) {
      return value * static_cast<float>(seen);
    });
  m_Box.Load(gradient.data(), m_Domain.size, workers);
  m_Box.Apply(m_Gains, workers);
  m_Box.Store(gradient.data(), m_Domain.size, workers);
}

void
BlurredMisfit::Crop(const Pixels & u, float * image) const
{
  for (std::size_t row = 0; row < m_Size[1] * m_Size[2]; ++row)
  {
    std::copy_n(&u[RowInDomain(row)], m_Size[0], image + row * m_Size[0]);
  }
}
} // namespace itk::pat
