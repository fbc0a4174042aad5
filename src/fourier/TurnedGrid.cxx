#include "fourier/TurnedGrid.h"

#include "fourier/Window.h"

namespace itk::pat
{
namespace
{
/** Calls visit(place in the box, weights along x, factor) for each row of the window around a point. */
template <typename TVisitor>
void
ForEachRow(const FourierLayout & layout, const Vec3 & point, const TVisitor & visit)
{
  static constexpr Window::Weights       Single{ 1.0F };
  const Vec3                             local = layout.lattice.places.Local(point);
  std::array<const Window::Weights *, 3> weights{ &Single, &Single, &Single };
  Offset                                 corner = 0;
  for (unsigned axis = 0; axis < 3; ++axis)
  {
    if (const SampleTimes & points = layout.axes[axis].points; points.count > 1)
    {
      const Offset position = std::lround((local[axis] - points.start) / points.step * Window::Parts);
      weights[axis] = &Window::Get().At(static_cast<int>(position % Window::Parts));
      corner += (position / Window::Parts - Window::Before) * layout.strides[axis];
    }
  }
  for (Offset z = 0; z < Window::Taps; ++z)
  {
    for (Offset y = 0; y < (layout.dimension == 3 ? Window::Taps : 1); ++y)
    {
      visit(corner + y * layout.strides[1] + z * layout.strides[2], *weights[0], (*weights[1])[y] * (*weights[2])[z]);
    }
  }
}

Vec3
PointInRow(const Grid & grid, std::size_t row, std::size_t x)
{
  return grid.Point(ToVec3(Extent{ x, row % grid.size[1], row / grid.size[1] }));
}
} // namespace

void
SampleBox(const FourierLayout & layout, const float * box, const Grid & grid, float * image, const Workers & workers)
{
  workers.For(grid.size[1] * grid.size[2], [&](std::size_t row, unsigned) {
    for (std::size_t x = 0; x < grid.size[0]; ++x)
    {
      float sum = 0.0F;
      ForEachRow(layout, PointInRow(grid, row, x), [&](Offset place, const Window::Weights & weights, float factor) {
        float along = 0.0F;
        for (Offset tap = 0; tap < Window::Taps; ++tap)
        {
          along += weights[tap] * box[place + tap];
        }
        sum += factor * along;
      });
      image[row * grid.size[0] + x] = sum;
    }
  });
}

void
SpreadIntoBox(const FourierLayout & layout,
              const float *         image,
              const Grid &          grid,
              float *               box,
              const Workers &       workers)
{
  // The windows of neighbours overlap, so one thread adds them, in order.
  for (std::size_t row = 0; row < grid.size[1] * grid.size[2]; ++row)
  {
    workers.Silent().Report(0.0);
    for (std::size_t x = 0; x < grid.size[0]; ++x)
    {
      const float value = image[row * grid.size[0] + x];
      ForEachRow(layout, PointInRow(grid, row, x), [&](Offset place, const Window::Weights & weights, float factor) {
        for (Offset tap = 0; tap < Window::Taps; ++tap)
        {
          box[place + tap] += weights[tap] * (factor * value);
        }
      });
    }
  }
}
} // namespace itk::pat
