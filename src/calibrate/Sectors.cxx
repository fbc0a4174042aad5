#include "calibrate/Sectors.h"

#include "core/Grids.h"
#include "surface/Fit.h"

#include <numeric>

namespace itk::pat
{
namespace
{
/** More detectors than this add time, and little to a result that rests on thousands of pixels. */
constexpr std::size_t MostDetectors = 768;

/** Sectors are compared if their directions are a right angle or more apart; in space, where each has twice as many
 * such partners that share no waves with it, 135 degrees. */
constexpr double FarCosineInPlane = 1e-6;
constexpr double FarCosineInSpace = -0.7;

/** A sector has an opposite if one lies within 15 degrees of straight across. This share of them must. */
constexpr double OppositeCosine = -0.96;
constexpr double LeastOppositeShare = 0.4;

constexpr std::size_t SectorsInPlane = 16;

using Groups = std::vector<std::vector<std::size_t>>;

/** In space, the directions to a cube's 26 neighbours. */
std::vector<Vec3>
Directions(unsigned dimension)
{
  std::vector<Vec3> directions;
  for (std::size_t n = 0; dimension == 2 && n < SectorsInPlane; ++n)
  {
    // Slightly turned, so that no detector of a regular ring lies on a border.
    const double angle = 2.0 * Pi * (static_cast<double>(n) + 0.499) / SectorsInPlane;
    directions.emplace_back(std::cos(angle), std::sin(angle));
  }
  ForEachIndex({ 3, 3, dimension == 3 ? 3U : 0U }, [&](const Extent & index, std::size_t) {
    if (const Vec3 offset = ToVec3(index) - Vec3{ 1.0, 1.0, 1.0 }; Norm(offset) > 0.0)
    {
      directions.push_back((1.0 / Norm(offset)) * offset);
    }
  });
  return directions;
}

/** The golden ratio avoids the period of any regular array. */
std::vector<std::size_t>
EvenSample(std::size_t count)
{
  const double             golden = 0.5 * (std::sqrt(5.0) - 1.0);
  const double             stride = std::max(static_cast<double>(count) / MostDetectors, 1.0);
  std::vector<std::size_t> sample;
  for (std::size_t n = 0; n < std::min(count, MostDetectors); ++n)
  {
    const auto   first = static_cast<std::size_t>(stride * static_cast<double>(n));
    const auto   next = std::min(static_cast<std::size_t>(stride * static_cast<double>(n + 1)), count);
    const double share = std::fmod(golden * static_cast<double>(n), 1.0);
    sample.push_back(first + static_cast<std::size_t>(share * static_cast<double>(next - first)));
  }
  return sample;
}

/** Cuts each group in two by a number that its detectors have. */
template <typename TKey>
Groups
Halved(const Groups & groups, const TKey & key)
{
  Groups halves;
  for (std::vector<std::size_t> group : groups)
  {
    std::stable_sort(group.begin(), group.end(), [&](std::size_t a, std::size_t b) { return key(a) < key(b); });
    const auto middle = group.begin() + static_cast<Offset>(group.size() / 2);
    halves.emplace_back(group.begin(), middle);
    halves.emplace_back(middle, group.end());
  }
  return halves;
}

/** Quarters along a curve, or the quadrants of an area. */
Groups
PartsOf(const Surface & surface, const std::vector<std::size_t> & used)
{
  const PrincipalAxes frame = FitAxes(surface.positions);
  const auto          along = [&](unsigned axis) {
    return [&, axis](std::size_t i) { return Dot(surface.positions[i], frame.axes[axis]); };
  };
  const bool area = surface.dimension == 3 && frame.spread[1] > 0.5 * frame.spread[0];
  Groups     parts = Halved(Halved({ used }, along(0)), along(area ? 1 : 0));

  parts.erase(std::remove_if(parts.begin(), parts.end(), [](const auto & part) { return part.empty(); }), parts.end());
  return parts;
}
} // namespace

Sectors::Sectors(const Surface & surface, const Vec3 & from)
{
  const std::vector<std::size_t> used = EvenSample(surface.positions.size());
  const std::vector<Vec3>        all = Directions(surface.dimension);
  Groups                         byDirection(all.size());
  for (const std::size_t i : used)
  {
    const Vec3 offset = surface.positions[i] - from;
    const auto nearest = std::max_element(
      all.begin(), all.end(), [&](const Vec3 & a, const Vec3 & b) { return Dot(a, offset) < Dot(b, offset); });
    byDirection[nearest - all.begin()].push_back(i);
  }
  Groups            groups;
  std::vector<Vec3> directions;
  for (std::size_t n = 0; n < all.size(); ++n)
  {
    if (!byDirection[n].empty())
    {
      groups.push_back(byDirection[n]);
      directions.push_back(all[n]);
    }
  }
  const auto facing = std::count_if(directions.begin(), directions.end(), [&](const Vec3 & own) {
    return std::any_of(
      directions.begin(), directions.end(), [&](const Vec3 & other) { return Dot(own, other) < OppositeCosine; });
  });
  // The rim of a bowl faces itself, but holds few of its detectors' views.
  Vec3 mean;
  for (const std::size_t i : used)
  {
    const Vec3 offset = surface.positions[i] - from;
    mean = mean + (1.0 / (std::max(Norm(offset), 1e-12) * static_cast<double>(used.size()))) * offset;
  }
  const double oneSided = surface.dimension == 2 ? 0.52 : 0.4; // an arc of 210 degrees, or 60 % of a sphere
  opposite = surface.shape != SurfaceShape::Flat && Norm(mean) < oneSided &&
             static_cast<double>(facing) >= LeastOppositeShare * static_cast<double>(directions.size());
  if (!opposite)
  {
    groups = PartsOf(surface, used);
  }
  for (std::size_t n = 0; n < groups.size(); ++n)
  {
    members.push_back({ static_cast<Offset>(order.size()), static_cast<Offset>(order.size() + groups[n].size()) });
    order.insert(order.end(), groups[n].begin(), groups[n].end());
    for (std::size_t other = 0; other < n; ++other)
    {
      if (!opposite ||
          Dot(directions[n], directions[other]) < (surface.dimension == 2 ? FarCosineInPlane : FarCosineInSpace))
      {
        pairs.emplace_back(other, n);
      }
    }
  }
}
} // namespace itk::pat
