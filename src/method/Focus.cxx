#include "method/Focus.h"

#include "core/Refuse.h"
#include "method/InnerProduct.h"
#include "surface/Enclosure.h"

#include <algorithm>
#include <map>

namespace itk::pat
{
namespace
{
/** The mean fourth power of the gradient over its mean square squared: large when the edges are few and steep. */
double
Sharpness(const std::vector<float> & image, const Extent & size)
{
  const Extent stride{ 1, size[0], size[0] * size[1] };
  double       second = 0.0;
  double       fourth = 0.0;
  ForEachIndex(size, [&](const Extent & index, std::size_t i) {
    double square = 0.0;
    for (unsigned axis = 0; axis < 3; ++axis)
    {
      if (index[axis] + 1 < size[axis] && image[i] != 0.0F && image[i + stride[axis]] != 0.0F)
      {
        square += Square<double>(image[i + stride[axis]] - image[i]);
      }
    }
    second += square;
    fourth += square * square;
  });
  return second > 0.0 ? fourth * static_cast<double>(image.size()) / Square(second) : 0.0;
}
} // namespace

FocusCurve
FindFocus(Acquisition      acquisition,
          const float *    traces,
          const Grid &     grid,
          const Interval & speeds,
          const Workers &  workers)
{
  std::map<double, double> known;
  std::vector<float>       image(Count(grid.size));
  const auto               measure = [&](double speed) {
    if (speed < speeds.low || speed > speeds.high || known.count(speed) != 0)
    {
      return;
    }
    acquisition.soundSpeed = speed;
    // The band is kept well inside the grid's, so that it does not matter where a source falls between pixels.
    const double cutoff = 0.5 * Pi / SpacingRange(grid).high;
    PlanInversionFormula(acquisition, grid, false, cutoff, 1).Backproject(traces, grid, image.data(), workers.Silent());
    MaskOutside(acquisition.surface.Enclosure(), grid, image.data());
    known[speed] = Sharpness(image, grid.size);
  };
  const auto sharpest = [&] {
    return std::max_element(
      known.begin(), known.end(), [](const auto & a, const auto & b) { return a.second < b.second; });
  };

  // From one speed to the next, the waves move by about a pixel and a half on their way to the grid.
  double path = 0.0;
  for (const Vec3 & position : acquisition.surface.positions)
  {
    const Interval range = DistanceRange(grid, position);
    path += 0.5 * (range.low + range.high) / static_cast<double>(acquisition.surface.positions.size());
  }
  const double  width = speeds.high - speeds.low;
  const Offset  steps = std::clamp<Offset>(Ceil(width / speeds.high * path / (1.5 * SpacingRange(grid).high)), 16, 200);
  constexpr int Halvings = 5;
  const auto    total = static_cast<double>(steps + Offset{ 2 } * Halvings);
  double        step = width / static_cast<double>(steps);
  for (Offset n = 0; n <= steps; ++n)
  {
    measure(std::min(speeds.low + static_cast<double>(n) * step, speeds.high));
    workers.Report(static_cast<double>(n) / total);
  }
  if (!(sharpest()->second > 0.0))
  {
    Refuse("The image is empty at every sound speed from ",
           speeds.low,
           " to ",
           speeds.high,
           " m/s, so there is nothing to focus. Check the data and the grid.");
  }
  for (int halving = 1; halving <= Halvings; ++halving)
  {
    step *= 0.5;
    const double best = sharpest()->first;
    measure(best - step);
    measure(best + step);
    workers.Report((static_cast<double>(steps) + 2.0 * halving) / total);
  }

  FocusCurve curve;
  curve.best = sharpest()->first;
  for (const auto & [speed, sharpness] : known)
  {
    curve.speeds.push_back(speed);
    curve.sharpness.push_back(sharpness);
  }
  return curve;
}
} // namespace itk::pat
