#include "medium/Contrast.h"

namespace itk::pat
{
namespace
{
/** A map in floats states the water's speed to 1e-7. A contrast below this is that rounding. */
constexpr double LeastContrast = 1e-6;

/** Of a cell. A length of a whole number of cells must give the same raster however a file rounded it. */
constexpr double Rounding = 1e-3;

/** A cell's mean takes at most this many samples along an axis. */
constexpr Offset MostSamples = 4;
} // namespace

Contrast::Contrast(const Medium & medium, double waterSpeed)
  : m_Body(medium.body)
{
  const auto contrastOf = [waterSpeed](double speed) {
    const double contrast = waterSpeed / speed - 1.0;
    return std::abs(contrast) > LeastContrast ? contrast : 0.0;
  };
  if (medium.speeds)
  {
    Field map = *medium.speeds;
    std::transform(map.values.begin(), map.values.end(), map.values.begin(), [&](float speed) {
      return static_cast<float>(contrastOf(speed));
    });
    m_Support = map.Support();
    m_Map = std::make_shared<const Field>(std::move(map));
    m_Factor = m_Support.IsEmpty() ? 0.0 : 1.0;
  }
  else if (medium.tissueSpeed != 0.0 && m_Body.Exists())
  {
    m_Support = m_Body.Support();
    m_Factor = contrastOf(medium.tissueSpeed);
  }
}

Contrast
Contrast::Indicator(const Medium & medium)
{
  Contrast indicator;
  indicator.m_Body = medium.body;
  if (medium.speeds)
  {
    indicator.m_Map =
      std::make_shared<const Field>(Field{ medium.speeds->grid, std::vector(medium.speeds->values.size(), 1.0F) });
  }
  indicator.m_Support = indicator.m_Map ? indicator.m_Map->Support() : medium.body.Support();
  indicator.m_Factor = indicator.m_Support.IsEmpty() ? 0.0 : 1.0;
  return indicator;
}

double
Contrast::At(const Vec3 & point, double blur) const
{
  return m_Factor * (m_Map ? m_Map->At(point, blur) : m_Body.At(point, blur));
}

double
Contrast::Along(const Vec3 & from, const Vec3 & to) const
{
  constexpr int Steps = 64;
  const double  step = Norm(to - from) / Steps;
  double        sum = 0.0;
  for (int n = 0; n < Steps && !IsZero(); ++n)
  {
    sum += At(from + (n + 0.5) / Steps * (to - from), step);
  }
  return step * sum;
}

Field
Contrast::Rasterize(const Box & region, unsigned dimension, double step, std::size_t most) const
{
  Field     raster;
  const Box box = m_Support.Within(region);
  if (IsZero() || box.IsEmpty())
  {
    return raster;
  }
  const Vec3 extent = box.high - box.low;
  step = std::max(step, *std::max_element(extent.begin(), extent.end()) / static_cast<double>(most));

  // A shape knows the share of a cell that it covers. A field that is finer than the cells is averaged over them.
  const Field * field = m_Map ? m_Map.get() : m_Body.MaskField();
  const double  detail = field != nullptr ? SpacingRange(field->grid).low : step;
  const auto    parts = static_cast<std::size_t>(std::clamp<Offset>(std::lround(step / detail), 1, MostSamples));
  const double  partStep = step / static_cast<double>(parts);
  const Extent  samples{ parts, parts, dimension == 3 ? parts : 1 };

  Grid & grid = raster.grid;
  grid.dimension = dimension;
  Vec3 toFirstSample;
  for (unsigned axis = 0; axis < dimension; ++axis)
  {
    // One more, since a blurred edge reaches beyond the box.
    grid.size[axis] = static_cast<std::size_t>(Ceil(extent[axis] / step - Rounding)) + 1;
    grid.spacing[axis] = step;
    grid.origin[axis] = box.low[axis] + 0.5 * (extent[axis] - static_cast<double>(grid.size[axis] - 1) * step);
    toFirstSample[axis] = 0.5 * (partStep - step);
  }
  raster.values.resize(Count(grid.size));
  ForEachIndex(grid.size, [&](const Extent & index, std::size_t n) {
    const Vec3 first = grid.Point(ToVec3(index)) + toFirstSample;
    double     sum = 0.0;
    ForEachIndex(samples,
                 [&](const Extent & sample, std::size_t) { sum += At(first + partStep * ToVec3(sample), partStep); });
    raster.values[n] = static_cast<float>(sum / static_cast<double>(Count(samples)));
  });
  return raster;
}
} // namespace itk::pat
