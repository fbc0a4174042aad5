#include "medium/Body.h"

#include <utility>

namespace itk::pat
{
namespace
{
/** This many detectors trace a curved array to well within a wavelength's worth of delay. */
constexpr std::size_t MostLayerPoints = 256;

/** The distance to a body only starts its attenuation, for which this many points of its surface are enough. */
constexpr std::size_t MostSkinPoints = 4096;

/** Steps through a list by the golden ratio, which avoids the period of any regular array. */
std::vector<std::size_t>
SpreadOver(std::size_t count, std::size_t most)
{
  const double             golden = 0.5 * (std::sqrt(5.0) - 1.0);
  std::vector<std::size_t> chosen(std::min(count, most));
  for (std::size_t n = 0; n < chosen.size(); ++n)
  {
    const double share = std::fmod(golden * static_cast<double>(n), 1.0);
    chosen[n] = count <= most ? n : static_cast<std::size_t>(share * static_cast<double>(count));
  }
  return chosen;
}
} // namespace

Body
Body::OfMask(std::shared_ptr<const Field> mask)
{
  Body body;
  body.m_Kind = Kind::Masked;
  body.m_Mask = std::move(mask);
  return body;
}

Body
Body::Ellipsoid(const Vec3 & center, const Vec3 & semiAxes, double angle)
{
  Body body;
  body.m_Kind = Kind::Ellipsoid;
  body.m_Frame.origin = center;
  body.m_Frame.spacing = semiAxes;
  body.m_Frame.axes[0] = { std::cos(angle), std::sin(angle) };
  body.m_Frame.axes[1] = { -std::sin(angle), std::cos(angle) };
  return body;
}

Body
Body::Beyond(const Surface & surface, double depth)
{
  Body body;
  body.m_Kind = Kind::Beyond;
  body.m_Depth = depth;
  if (surface.shape == SurfaceShape::Flat)
  {
    body.m_Positions = { surface.ball.center };
    body.m_Normals = { surface.normals[0] };
    return body;
  }
  for (const std::size_t i : SpreadOver(surface.positions.size(), MostLayerPoints))
  {
    body.m_Positions.push_back(surface.positions[i]);
    body.m_Normals.push_back(surface.normals[i]);
  }
  return body;
}

Body
Body::HalfSpace(const Vec3 & point, const Vec3 & normal)
{
  Body body;
  body.m_Kind = Kind::HalfSpace;
  body.m_Positions = { point };
  body.m_Normals = { normal };
  return body;
}

double
Body::DepthOf(const Vec3 & point) const
{
  if (m_Kind == Kind::HalfSpace)
  {
    return Dot(m_Normals[0], point - m_Positions[0]);
  }
  if (m_Kind == Kind::Beyond)
  {
    std::size_t nearest = 0;
    double      least = HUGE_VAL;
    for (std::size_t i = 0; i < m_Positions.size(); ++i)
    {
      const Vec3 offset = point - m_Positions[i];
      if (const double square = Dot(offset, offset); square < least)
      {
        least = square;
        nearest = i;
      }
    }
    return std::abs(Dot(m_Normals[nearest], point - m_Positions[nearest])) - m_Depth;
  }
  const Vec3 & semiAxes = m_Frame.spacing;
  const Vec3   local = m_Frame.Local(point);
  const Vec3   scaled{ local[0] / semiAxes[0], local[1] / semiAxes[1], local[2] / semiAxes[2] };
  const double slope = Norm({ scaled[0] / semiAxes[0], scaled[1] / semiAxes[1], scaled[2] / semiAxes[2] });
  return slope > 0.0 ? (1.0 - Norm(scaled)) * Norm(scaled) / slope
                     : std::min({ semiAxes[0], semiAxes[1], semiAxes[2] });
}

double
Body::At(const Vec3 & point, double blur) const
{
  if (m_Kind == Kind::None)
  {
    return 0.0;
  }
  return m_Kind == Kind::Masked ? m_Mask->At(point, blur) : ShareBehind(DepthOf(point), blur);
}

Box
Body::Support() const
{
  if (m_Kind == Kind::Ellipsoid)
  {
    const Vec3 first = m_Frame.spacing[0] * m_Frame.axes[0];
    const Vec3 second = m_Frame.spacing[1] * m_Frame.axes[1];
    const Vec3 half{ std::hypot(first[0], second[0]), std::hypot(first[1], second[1]), m_Frame.spacing[2] };
    return { m_Frame.origin - half, m_Frame.origin + half };
  }
  if (m_Kind == Kind::Masked)
  {
    return m_Mask->Support();
  }
  return m_Kind == Kind::None ? Box() : Box::Everywhere();
}

std::vector<Vec3>
Body::Skin(unsigned dimension) const
{
  std::vector<Vec3> skin;
  if (m_Kind == Kind::Ellipsoid)
  {
    const double goldenAngle = Pi * (3.0 - std::sqrt(5.0));
    const bool   solid = dimension == 3 && std::isfinite(m_Frame.spacing[2]);
    Grid         frame = m_Frame;
    frame.spacing[2] = solid ? frame.spacing[2] : 0.0;
    for (std::size_t n = 0; n < MostSkinPoints; ++n)
    {
      const double z = solid ? (2.0 * static_cast<double>(n) + 1.0) / MostSkinPoints - 1.0 : 0.0;
      const double angle = goldenAngle * static_cast<double>(n);
      const double across = std::sqrt(1.0 - z * z);
      skin.push_back(frame.Point({ across * std::cos(angle), across * std::sin(angle), z }));
    }
    return skin;
  }
  const Grid & grid = m_Mask->grid;
  const Extent stride{ 1, grid.size[0], grid.size[0] * grid.size[1] };
  const auto   inside = [this](std::size_t n) { return m_Mask->values[n] != 0.0F; };
  ForEachIndex(grid.size, [&](const Extent & index, std::size_t n) {
    for (unsigned axis = 0; axis < grid.dimension && inside(n); ++axis)
    {
      const Vec3 halfStep = 0.5 * grid.spacing[axis] * grid.axes[axis];
      if (index[axis] == 0 || !inside(n - stride[axis]))
      {
        skin.push_back(grid.Point(ToVec3(index)) - halfStep);
      }
      if (index[axis] + 1 == grid.size[axis] || !inside(n + stride[axis]))
      {
        skin.push_back(grid.Point(ToVec3(index)) + halfStep);
      }
    }
  });
  std::vector<Vec3> some;
  for (const std::size_t n : SpreadOver(skin.size(), MostSkinPoints))
  {
    some.push_back(skin[n]);
  }
  return some;
}

std::vector<double>
Body::DistancesFrom(const std::vector<Vec3> & points, unsigned dimension) const
{
  std::vector<double> distances(points.size(), m_Depth);
  if (m_Kind == Kind::None || m_Kind == Kind::Beyond)
  {
    return distances;
  }
  if (m_Kind == Kind::HalfSpace)
  {
    std::transform(points.begin(), points.end(), distances.begin(), [this](const Vec3 & point) {
      return std::max(-DepthOf(point), 0.0);
    });
    return distances;
  }
  const std::vector<Vec3> skin = Skin(dimension);
  const bool              cylinder = m_Kind == Kind::Ellipsoid && !std::isfinite(m_Frame.spacing[2]);
  std::transform(points.begin(), points.end(), distances.begin(), [&](Vec3 point) {
    point[2] = cylinder ? m_Frame.origin[2] : point[2];
    double least = At(point) > 0.5 ? 0.0 : HUGE_VAL;
    for (const Vec3 & other : skin)
    {
      least = std::min(least, Dot(point - other, point - other));
    }
    return std::sqrt(least);
  });
  return distances;
}

bool
Body::operator==(const Body & other) const
{
  return m_Kind == other.m_Kind && (m_Mask == other.m_Mask || *m_Mask == *other.m_Mask) && m_Frame == other.m_Frame &&
         m_Positions == other.m_Positions && m_Normals == other.m_Normals && m_Depth == other.m_Depth;
}
} // namespace itk::pat
