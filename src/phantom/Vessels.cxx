#include "core/Grids.h"
#include "phantom/Shapes.h"

#include <algorithm>
#include <random>

namespace itk::pat
{
namespace
{
/** A short straight piece of a vessel, within the unit ball. */
struct Segment
{
  Vec3   from;
  Vec3   to;
  double radius;
};

std::vector<Segment>
GrowTree(unsigned dimension)
{
  struct Bud
  {
    Vec3   at;
    Vec3   heading;
    double radius;
    double length;
    int    generation;
  };
  constexpr int Generations = 5;
  constexpr int Pieces = 6;
  std::mt19937  random(11); // NOLINT(cert-msc32-c, cert-msc51-cpp): the phantom is to be the same every time
  const auto    uniform = [&] { return static_cast<double>(random()) / std::mt19937::max() * 2.0 - 1.0; };
  const auto    jitter = [&] { return Vec3{ uniform(), uniform(), dimension == 3 ? uniform() : 0.0 }; };
  const auto    unit = [](const Vec3 & v) { return (1.0 / Norm(v)) * v; };

  std::vector<Segment> segments;
  std::vector<Bud>     buds{ { { 0, -0.88, 0 }, { 0, 1, 0 }, 0.05, 0.5, 1 } };
  while (!buds.empty())
  {
    Bud bud = buds.back();
    buds.pop_back();
    int piece = 0;
    for (; piece < Pieces; ++piece)
    {
      bud.heading = unit(bud.heading + 0.25 * jitter());
      const Vec3 next = bud.at + bud.length / Pieces * bud.heading;
      if (Norm(next) > 0.95)
      {
        break;
      }
      segments.push_back({ bud.at, next, bud.radius });
      bud.at = next;
    }
    if (piece == Pieces && bud.generation < Generations)
    {
      const Vec3 side = unit(Cross(bud.heading, dimension == 3 ? jitter() : Vec3(0, 0, 1)));
      for (const double sign : { -1.0, 1.0 })
      {
        buds.push_back({ bud.at,
                         unit(bud.heading + sign * (0.8 + 0.25 * uniform()) * side),
                         0.74 * bud.radius,
                         0.8 * bud.length,
                         bud.generation + 1 });
      }
    }
  }
  return segments;
}
} // namespace

void
DrawVessels(const Vec3 & center, double radius, const Grid & grid, float * image)
{
  constexpr double Wall = 0.012; // the value falls from 1 to 0 within this distance on either side of the wall
  std::fill_n(image, Count(grid.size), 0.0F);
  for (const Segment & segment : GrowTree(grid.dimension))
  {
    const Vec3   along = segment.to - segment.from;
    const Vec3   middle = grid.Local(center + radius * (segment.from + 0.5 * along));
    const double reach = radius * (0.5 * Norm(along) + segment.radius + Wall);
    Extent       first{};
    Extent       size{};
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      const auto index = [&](double x) {
        return static_cast<std::size_t>(
          std::clamp(std::ceil(x / grid.spacing[axis]), 0.0, static_cast<double>(grid.size[axis])));
      };
      first[axis] = index(middle[axis] - reach);
      size[axis] = index(middle[axis] + reach) - first[axis];
    }
    ForEachIndex(size, [&](const Extent & i, std::size_t) {
      const Extent index{ first[0] + i[0], first[1] + i[1], first[2] + i[2] };
      const Vec3   offset = (1.0 / radius) * (grid.Point(ToVec3(index)) - center) - segment.from;
      const double distance = Norm(offset - std::clamp(Dot(offset, along) / Dot(along, along), 0.0, 1.0) * along);
      const double u = std::clamp(0.5 + 0.5 * (segment.radius - distance) / Wall, 0.0, 1.0);
      float &      pixel = image[Flatten(index, grid.size)];
      pixel = std::max(pixel, static_cast<float>(u * u * (3.0 - 2.0 * u)));
    });
  }
}
} // namespace itk::pat
