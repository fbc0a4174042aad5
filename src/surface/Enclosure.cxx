#include "surface/Enclosure.h"
#include "core/Refuse.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** Calls visit(first pixel of the row, begin, end) with the run of each row that lies within a ball. */
template <typename TVisitor>
void
ForEachChord(const Grid & grid, const Ball & ball, const TVisitor & visit)
{
  const Vec3 center = grid.Local(ball.center);
  const auto clamped = [&](double index) {
    return static_cast<std::size_t>(std::clamp(index, 0.0, static_cast<double>(grid.size[0])));
  };
  ForEachIndex({ 1, grid.size[1], grid.size[2] }, [&](const Extent & index, std::size_t row) {
    const Vec3   at = ToVec3(index);
    const double square =
      Square(ball.radius) - Square(at[1] * grid.spacing[1] - center[1]) - Square(at[2] * grid.spacing[2] - center[2]);
    const double      half = std::sqrt(std::max(square, 0.0));
    const std::size_t begin = clamped(std::ceil((center[0] - half) / grid.spacing[0]));
    visit(row * grid.size[0],
          begin,
          square < 0.0 ? begin : std::max(begin, clamped(std::floor((center[0] + half) / grid.spacing[0]) + 1.0)));
  });
}
} // namespace

Mask
PointsWithin(const Grid & grid, const std::optional<Ball> & ball)
{
  if (!ball)
  {
    return {};
  }
  Mask mask(Count(grid.size));
  ForEachChord(grid, *ball, [&](std::size_t row, std::size_t begin, std::size_t end) {
    std::fill_n(mask.data() + row + begin, end - begin, 1);
  });
  return mask;
}

void
RequireSomeEnclosed(const Surface & surface, const Grid & grid)
{
  const std::optional<Ball> enclosure = surface.Enclosure();
  if (enclosure && DistanceRange(grid, enclosure->center).low > enclosure->radius)
  {
    Refuse("The whole grid lies outside the detectors, which surround a radius of ",
           enclosure->radius,
           " mm. Check the grid's center, or turn the mask off.");
  }
}

void
MaskOutside(const std::optional<Ball> & ball, const Grid & grid, float * image)
{
  if (ball)
  {
    ForEachChord(grid, *ball, [&](std::size_t row, std::size_t begin, std::size_t end) {
      std::fill_n(image + row, begin, 0.0F);
      std::fill_n(image + row + end, grid.size[0] - end, 0.0F);
    });
  }
}
} // namespace itk::pat
