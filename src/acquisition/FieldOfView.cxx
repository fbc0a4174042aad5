#include "acquisition/FieldOfView.h"

#include "acquisition/DefaultGrid.h"
#include "core/Refuse.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
/** A box beside an array. */
struct Proportions
{
  double size = 0.0;  /**< Its diagonal, over the array's. */
  double reach = 0.0; /**< From the array's middle to its farthest corner, in mm. */
};

Proportions
ProportionsOf(const std::vector<double> & bounds, const Box & array)
{
  const std::vector<Vec3> corners = CornersOf(bounds);
  Proportions             box{ Norm(corners.back() - corners.front()) / Norm(array.high - array.low), 0.0 };
  for (const Vec3 & corner : corners)
  {
    box.reach = std::max(box.reach, Norm(corner - 0.5 * (array.low + array.high)));
  }
  return box;
}

/** Light reaches some centimetres into tissue. So a view is absurd if it reaches far in millimetres, and also far
 * beside the array; the more of the one, the less is asked of the other. */
bool
IsTooFar(double reach, double aperture)
{
  return (reach > 500.0 && reach > 3.0 * aperture) || (reach > 150.0 && reach > 20.0 * aperture);
}
} // namespace

std::string
RepairBounds(const std::vector<Vec3> & positions, std::vector<double> & bounds)
{
  if (!std::all_of(bounds.begin(), bounds.end(), [](double bound) { return std::isfinite(bound); }))
  {
    bounds.clear();
    return "The file's field of view holds what is no finite number, so it is passed over.";
  }
  if (positions.size() < 2 || !ViewOf(bounds))
  {
    return {};
  }
  Box array;
  std::for_each(positions.begin(), positions.end(), [&](const Vec3 & position) { array.Include(position); });
  const double      aperture = Norm(array.high - array.low);
  const Proportions stated = ProportionsOf(bounds, array);
  constexpr double  Speck = 0.005; // an array resolves about a hundredth of its size
  const bool        tooFar = IsTooFar(stated.reach, aperture);
  if (!tooFar && stated.size > Speck)
  {
    return {};
  }
  const std::string fault = Text("The file's field of view is ",
                                 stated.size * aperture,
                                 " mm across and reaches ",
                                 stated.reach,
                                 " mm from detectors that span ",
                                 aperture,
                                 " mm. ");

  // Scaling is a guess, so it must give an ordinary view. Without a view, all that the detectors hear is shown.
  constexpr double Thousand = 1e3; // between metres, millimetres and micrometres
  for (double & bound : bounds)
  {
    bound = tooFar ? bound / Thousand : bound * Thousand;
  }
  constexpr double  LeastSize = 0.1;
  constexpr double  MostApertures = 5.0;
  const Proportions scaled = ProportionsOf(bounds, array);
  if (scaled.size > LeastSize && scaled.reach < MostApertures * aperture)
  {
    return fault +
           Text("Its unit has probably slipped, so it is taken a thousand times ", tooFar ? "smaller." : "larger.");
  }
  bounds.clear();
  return fault + "It is passed over.";
}
} // namespace itk::pat
