#include "method/Surroundings.h"

#include "surface/Enclosure.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace itk::pat
{
namespace
{
/** So many detectors outline an array well enough. */
constexpr std::size_t MostLookouts = 48;

/** The places in view are found among this many points. */
constexpr double TrialPoints = 2e4;

/** Tissue may carry sound faster than water, and a transducer rings before a wave's peak. */
constexpr double EarshotPerPath = 1.1;

/** A fit of this many points takes some 600 MB. Only a region that is nearly as large is given more. */
constexpr double MostPoints = 8e6;

/** Lattice points beyond a box, so that the basis functions at its edge have their neighbours. */
constexpr double CoverMargin = 2.0;

/** The indices of up to MostLookouts positions, each as far from the earlier ones as can be. */
std::vector<std::size_t>
SpreadOut(const std::vector<Vec3> & positions)
{
  std::vector<std::size_t> chosen;
  std::vector<double>      gaps(positions.size(), HUGE_VAL);
  while (chosen.size() < std::min(MostLookouts, positions.size()))
  {
    chosen.push_back(std::max_element(gaps.begin(), gaps.end()) - gaps.begin());
    for (std::size_t i = 0; i < positions.size(); ++i)
    {
      gaps[i] = std::min(gaps[i], Norm(positions[i] - positions[chosen.back()]));
    }
  }
  return chosen;
}

void
IncludeBall(Box & box, const Grid & frame, const Ball & ball)
{
  const Vec3 corner{ ball.radius, ball.radius, frame.dimension == 3 ? ball.radius : 0.0 };
  box.Include(frame.Local(ball.center) - corner);
  box.Include(frame.Local(ball.center) + corner);
}
} // namespace

Surroundings::Surroundings(Acquisition acquisition, const Grid & region, const std::optional<Ball> & enclosure)
  : m_Acquisition(std::move(acquisition))
  , m_Region(region)
  , m_Enclosure(enclosure)
  , m_Earshot(EarshotPerPath * m_Acquisition.Path().End())
  , m_Whole(Inside())
{
  // The coarse lattices around the region choose for themselves.
  if (m_Acquisition.projector == ProjectorKind::Fourier)
  {
    m_Acquisition.projector = ProjectorKind::Automatic;
  }
  if (enclosure)
  {
    IncludeBall(m_Whole, region, *enclosure);
    return;
  }
  // An open array cannot tell a source from its mirror image, so only the region's side counts. Detectors that
  // surround something have no enclosure only if the user expects sources beyond them.
  const Surface & surface = m_Acquisition.surface;
  const bool      bothSides = surface.Enclosure().has_value();
  double          facing = 0.0;
  for (const std::size_t i : SpreadOut(surface.positions))
  {
    m_Lookouts.push_back({ surface.positions[i], surface.normals[i] });
    facing += Dot(surface.normals[i], CenterOf(region) - surface.positions[i]);
  }
  Box earshot;
  for (Lookout & lookout : m_Lookouts)
  {
    lookout.forward = (bothSides ? 0.0 : std::copysign(1.0, facing)) * lookout.forward;
    IncludeBall(earshot, region, { lookout.position, m_Earshot });
  }
  const Grid trial = Cover(earshot, Spacing(earshot, TrialPoints, { 0.0, HUGE_VAL }));
  ForEachIndex(trial.size, [&](const Extent & index, std::size_t) {
    if (const Vec3 point = trial.Point(ToVec3(index)); IsInView(point))
    {
      IncludeBall(m_Whole, region, { point, trial.spacing[0] });
    }
  });
}

Box
Surroundings::Inside() const
{
  return { {}, m_Region.spacing[0] * (ToVec3(m_Region.size) - Vec3(1, 1, 1)) };
}

bool
Surroundings::HasOutside() const
{
  const Box inside = Inside();
  return m_Whole.low != inside.low || m_Whole.high != inside.high;
}

double
Surroundings::Spacing(const Box & box, double points, const Interval & range) const
{
  const Vec3   extent = box.high - box.low;
  const double measure = extent[0] * extent[1] * (m_Region.dimension == 3 ? extent[2] : 1.0);
  const auto   spacingOf = [&](double count) { return std::pow(measure / count, 1.0 / m_Region.dimension); };
  const double most = std::max(MostPoints, 2.0 * PointCount(m_Region));
  return std::max({ std::min(spacingOf(points), range.high), range.low, m_Region.spacing[0], spacingOf(most) });
}

Grid
Surroundings::Cover(const Box & box, double spacing) const
{
  Grid lattice = m_Region;
  Vec3 first;
  for (unsigned axis = 0; axis < lattice.dimension; ++axis)
  {
    first[axis] = std::floor(box.low[axis] / spacing) - CoverMargin;
    lattice.size[axis] = Ceil(box.high[axis] / spacing + CoverMargin - first[axis]) + 1;
    lattice.spacing[axis] = spacing;
  }
  lattice.origin = lattice.Point(first);
  return lattice;
}

Mask
Surroundings::Possible(const Grid & lattice) const
{
  if (m_Enclosure)
  {
    return PointsWithin(lattice, m_Enclosure);
  }
  Mask mask(Count(lattice.size));
  ForEachIndex(lattice.size, [&](const Extent & index, std::size_t i) {
    const Vec3 point = lattice.Point(ToVec3(index));
    mask[i] = IsInView(point) || DistanceRange(m_Region, point).low <= lattice.spacing[0] ? 1 : 0;
  });
  return mask;
}

bool
Surroundings::IsInView(const Vec3 & point) const
{
  double least = HUGE_VAL; // of the squared distances
  double ahead = 0.0;
  for (const Lookout & lookout : m_Lookouts)
  {
    const Vec3 offset = point - lookout.position;
    if (const double square = Dot(offset, offset); square < least)
    {
      least = square;
      ahead = Dot(offset, lookout.forward);
    }
  }
  return ahead >= 0.0 && least <= Square(m_Earshot);
}
} // namespace itk::pat
