#include "calibrate/Outline.h"

#include "core/Quantile.h"

#include <numeric>

namespace itk::pat
{
namespace
{
constexpr std::size_t RaysInPlane = 96;
constexpr std::size_t RaysInSpace = 400;

/** Rays are sampled at this share of a pixel. */
constexpr double RayStep = 0.5;

/** An edge is a crest this many times as strong as all that lies so many pixels beyond it, past its own flank. */
constexpr double LeastRatio = 2.2;
constexpr double EdgeReach = 7.0;

/** Detail below this share of the typical ray's strongest is no edge, however quiet the water is. */
constexpr double FaintShare = 0.01;

/** Nor is one below this share of the typical outermost edge: that is a streak, or an echo. */
constexpr double WeakShare = 0.35;

/** There is an outline if this share of the rays have an edge. */
constexpr double LeastShareFound = 0.5;

/** The rays, itself included, that judge a ray's edge in each round, in 2D and in 3D. The first are enough to outvote a
 * streak that leaves the skin along its tangent, and the last few enough to follow a bulge. */
constexpr std::array<std::size_t, 3> JudgesInPlane{ 21, 11, 5 };
constexpr std::array<std::size_t, 3> JudgesInSpace{ 31, 19, 7 };

/** An edge that is farther from its neighbours' than this share of the radius is not taken. */
constexpr double MostStray = 0.08;

/** The magnitude of the whole image, blurred over its own waves. */
Field
Strength(const AnalyticImages & images, const Grid & window)
{
  Field strength{ window, std::vector<float>(Count(window.size)) };
  for (std::size_t n = 0; n < strength.values.size(); ++n)
  {
    const std::complex<double> sum = images.WholeAt(n);
    strength.values[n] = static_cast<float>(Square(sum.real()) + Square(sum.imag()));
  }
  const Extent stride{ 1, window.size[0], window.size[0] * window.size[1] };
  for (unsigned pass = 0; pass < 2 * window.dimension; ++pass)
  {
    const unsigned           axis = pass % window.dimension;
    const std::vector<float> before = strength.values;
    ForEachIndex(window.size, [&](const Extent & index, std::size_t n) {
      const float previous = before[index[axis] > 0 ? n - stride[axis] : n];
      const float next = before[index[axis] + 1 < window.size[axis] ? n + stride[axis] : n];
      strength.values[n] = 0.5F * before[n] + 0.25F * (previous + next);
    });
  }
  std::transform(strength.values.begin(), strength.values.end(), strength.values.begin(), [](float square) {
    return std::sqrt(square);
  });
  return strength;
}

Vec3
Centroid(const Field & strength)
{
  const double typical = Median(strength.values);
  Vec3         sum;
  double       mass = 0.0;
  ForEachIndex(strength.grid.size, [&](const Extent & index, std::size_t n) {
    const double weight = std::max(strength.values[n] - 2.0 * typical, 0.0);
    sum = sum + weight * ToVec3(index);
    mass += weight;
  });
  return mass > 0.0 ? strength.grid.Point((1.0 / mass) * sum) : CenterOf(strength.grid);
}

/** A surface that each ray from its centre meets once. */
class Star
{
public:
  /** The rays end where `heard` falls from 1. */
  Star(const Field & strength, const Field & heard, const Vec3 & center)
    : m_Center(center)
    , m_Step(RayStep * strength.grid.spacing[0])
  {
    const bool        flat = strength.grid.dimension == 2;
    const std::size_t count = flat ? RaysInPlane : RaysInSpace;
    for (std::size_t n = 0; n < count; ++n)
    {
      m_Directions.push_back(SpreadDirection(n, count, strength.grid.dimension));
    }
    m_Apart = flat ? 2.0 * Pi / static_cast<double>(count) : std::sqrt(4.0 * Pi / static_cast<double>(count));
    FindEdges(strength, heard);
    ChooseRadii(flat ? JudgesInPlane : JudgesInSpace);
  }

  /** The distance of the surface from the centre, towards a point. */
  [[nodiscard]] double
  RadiusTowards(const Vec3 & offset) const
  {
    const Vec3   direction = (1.0 / Norm(offset)) * offset;
    const double reach = 1.0 - std::cos(3.0 * m_Apart);
    double       sum = 0.0;
    double       weights = 0.0;
    for (std::size_t n = 0; n < m_Directions.size(); ++n)
    {
      const double weight = Square(std::max(1.0 - (1.0 - Dot(direction, m_Directions[n])) / reach, 0.0));
      sum += weight * m_Radii[n];
      weights += weight;
    }
    return sum / weights;
  }

  /** Positive inside, and the distance along the ray near the surface. */
  [[nodiscard]] Field
  DepthOn(const Grid & grid) const
  {
    const auto [least, most] = std::minmax_element(m_Radii.begin(), m_Radii.end());
    const Interval band{ std::max(*least - 2.0 * grid.spacing[0], 0.0), *most + 2.0 * grid.spacing[0] };
    Field          depth{ grid, std::vector<float>(Count(grid.size)) };
    ForEachIndex(grid.size, [&, typical = 0.5 * (*least + *most)](const Extent & index, std::size_t n) {
      const Vec3   offset = grid.Point(ToVec3(index)) - m_Center;
      const double distance = Norm(offset);
      depth.values[n] =
        static_cast<float>((distance > band.low && distance < band.high ? RadiusTowards(offset) : typical) - distance);
    });
    return depth;
  }

  [[nodiscard]] Vec3
  Middle(unsigned dimension) const
  {
    // The centroid of the thin cones about the rays.
    Vec3   sum;
    double mass = 0.0;
    for (std::size_t n = 0; n < m_Radii.size(); ++n)
    {
      const double own = std::pow(m_Radii[n], dimension);
      sum = sum + (own * m_Radii[n] * dimension / (dimension + 1.0)) * m_Directions[n];
      mass += own;
    }
    return mass > 0.0 ? m_Center + (1.0 / mass) * sum : m_Center;
  }

  double shareFound = 0.0;

private:
  void
  FindEdges(const Field & strength, const Field & heard)
  {
    std::vector<std::vector<double>> rays;
    std::vector<double>              strongest;
    for (const Vec3 & direction : m_Directions)
    {
      std::vector<double> & ray = rays.emplace_back();
      for (Vec3 point = m_Center; heard.At(point) > 0.9; point = point + m_Step * direction)
      {
        ray.push_back(strength.At(point));
      }
      strongest.push_back(ray.empty() ? 0.0 : *std::max_element(ray.begin(), ray.end()));
    }
    const double        faint = FaintShare * Median(strongest);
    const auto          reach = static_cast<std::size_t>(EdgeReach / RayStep);
    std::vector<double> outermost;
    for (const std::vector<double> & ray : rays)
    {
      std::vector<double> beyond(ray.size()); // the strongest from each sample on
      std::partial_sum(ray.rbegin(), ray.rend(), beyond.rbegin(), [](double a, double b) { return std::max(a, b); });
      std::vector<double> & edges = m_Edges.emplace_back();
      for (std::size_t n = 1; n + reach / 2 < ray.size(); ++n)
      {
        const bool crest = ray[n] >= ray[n - 1] && ray[n] > beyond[n + 1];
        if (crest && ray[n] > LeastRatio * std::max(beyond[std::min(n + reach, ray.size() - 1)], faint))
        {
          edges.push_back(m_Step * static_cast<double>(n));
        }
      }
      if (!edges.empty())
      {
        outermost.push_back(ray[std::lround(edges.back() / m_Step)]);
      }
    }
    const double weak = outermost.empty() ? 0.0 : WeakShare * Median(outermost);
    for (std::size_t n = 0; n < rays.size(); ++n)
    {
      while (!m_Edges[n].empty() && rays[n][std::lround(m_Edges[n].back() / m_Step)] < weak)
      {
        m_Edges[n].pop_back();
      }
    }
  }

  /** Each ray takes its outermost edge, and then, round by round, the one that is nearest to its neighbours'. */
  void
  ChooseRadii(const std::array<std::size_t, 3> & judges)
  {
    const std::size_t                  count = m_Directions.size();
    std::vector<std::optional<double>> chosen(count);
    std::transform(m_Edges.begin(), m_Edges.end(), chosen.begin(), [](const std::vector<double> & edges) {
      return edges.empty() ? std::nullopt : std::optional(edges.back());
    });
    m_Radii.assign(count, 0.0);
    if (std::count(chosen.begin(), chosen.end(), std::nullopt) == static_cast<Offset>(count))
    {
      return;
    }
    std::vector<std::size_t> others(count);
    for (const std::size_t votes : judges)
    {
      const std::vector<std::optional<double>> before = chosen;
      shareFound = 0.0;
      for (std::size_t n = 0; n < count; ++n)
      {
        std::iota(others.begin(), others.end(), 0);
        std::stable_sort(others.begin(), others.end(), [&](std::size_t a, std::size_t b) {
          return Dot(m_Directions[a], m_Directions[n]) > Dot(m_Directions[b], m_Directions[n]);
        });
        std::vector<double> around;
        for (std::size_t k = 0; k < count && around.size() < votes; ++k)
        {
          if (const std::optional<double> edge = before[others[k]])
          {
            around.push_back(*edge);
          }
        }
        m_Radii[n] = Median(around);
        if (const std::vector<double> & edges = m_Edges[n]; !edges.empty())
        {
          const auto   apart = [expected = m_Radii[n]](double edge) { return std::abs(edge - expected); };
          const double edge =
            *std::min_element(edges.begin(), edges.end(), [&](double a, double b) { return apart(a) < apart(b); });
          const bool fits = apart(edge) < MostStray * m_Radii[n] + m_Step;
          chosen[n] = edge;
          m_Radii[n] = fits ? edge : m_Radii[n];
          shareFound += fits ? 1.0 / static_cast<double>(count) : 0.0;
        }
      }
    }
  }

  Vec3                             m_Center;
  double                           m_Step;
  double                           m_Apart = 0.0; /**< The angle between neighbouring rays. */
  std::vector<Vec3>                m_Directions;
  std::vector<std::vector<double>> m_Edges; /**< The radii of each ray's, ascending. */
  std::vector<double>              m_Radii;
};
} // namespace

std::optional<Outline>
FindOutline(const AnalyticImages & images, const std::vector<float> & weights, const Grid & window, const Grid & grid)
{
  const Field strength = Strength(images, window);
  const Field heard{ window, weights.empty() ? std::vector(Count(window.size), 1.0F) : weights };
  const Star  star(strength, heard, Star(strength, heard, Centroid(strength)).Middle(window.dimension));
  if (star.shareFound < LeastShareFound)
  {
    return {};
  }
  const Field depth = star.DepthOn(window);
  Outline     outline{ { grid, std::vector<float>(Count(grid.size)) }, star.shareFound };
  ForEachIndex(grid.size, [&](const Extent & index, std::size_t n) {
    outline.mask.values[n] = depth.At(grid.Point(ToVec3(index))) > 0.0 ? 1.0F : 0.0F;
  });
  return outline.mask.Support().IsEmpty() ? std::nullopt : std::optional(std::move(outline));
}
} // namespace itk::pat
