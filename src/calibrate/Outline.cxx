#include "calibrate/Outline.h"

#include <numeric>

namespace itk::pat
{
namespace
{
constexpr std::size_t RaysInPlane = 96;
constexpr std::size_t RaysInSpace = 400;

/** Rays are sampled at this share of a pixel. */
constexpr double RayStep = 0.5;

/** An edge is compared with all that lies this many pixels beyond it: past its own pulse and blur. */
constexpr double EdgeReach = 4.0;

/** An edge stands out if it is this many times as strong as what lies beyond, and this share of the rays must have one.
 */
constexpr double LeastRatio = 1.8;
constexpr double LeastShareFound = 0.5;

/** Detail below this share of the typical ray's strongest is no edge, however quiet the water is. */
constexpr double FaintShare = 0.04;

/** A ray's radius is judged by this many of its nearest, itself included. */
constexpr std::size_t NeighboursInPlane = 13;
constexpr std::size_t NeighboursInSpace = 19;

/** Straying from those by this share of the radius costs as much as a factor of e in strength. */
constexpr double Stray = 0.06;
constexpr int    Rounds = 4;

/** The magnitude of the whole image, blurred over its own waves. */
Field
Strength(const AnalyticImages & images, const Grid & window)
{
  Field strength{ window, std::vector<float>(Count(window.size)) };
  for (std::size_t n = 0; n < strength.values.size(); ++n)
  {
    std::complex<float> sum;
    for (std::size_t sector = 0; sector < images.real.size(); ++sector)
    {
      sum += std::complex(images.real[sector][n], images.imaginary[sector][n]);
    }
    strength.values[n] = Square(sum.real()) + Square(sum.imag());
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

double
Median(std::vector<double> values)
{
  const auto middle = values.begin() + static_cast<Offset>(values.size() / 2);
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

Vec3
Centroid(const Field & strength)
{
  const double typical = Median({ strength.values.begin(), strength.values.end() });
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
  Star(const Field & strength, const Vec3 & center)
    : m_Center(center)
    , m_Step(RayStep * strength.grid.spacing[0])
  {
    const bool        flat = strength.grid.dimension == 2;
    const std::size_t count = flat ? RaysInPlane : RaysInSpace;
    for (std::size_t n = 0; n < count; ++n)
    {
      const double share = (static_cast<double>(n) + 0.5) / static_cast<double>(count);
      const double z = flat ? 0.0 : 1.0 - 2.0 * share;
      const double angle = flat ? 2.0 * Pi * share : Pi * (3.0 - std::sqrt(5.0)) * static_cast<double>(n);
      m_Directions.emplace_back(std::sqrt(1.0 - z * z) * std::cos(angle), std::sqrt(1.0 - z * z) * std::sin(angle), z);
    }
    m_Apart = flat ? 2.0 * Pi / static_cast<double>(count) : std::sqrt(4.0 * Pi / static_cast<double>(count));
    ScoreRays(strength);
    ChooseRadii(flat ? NeighboursInPlane : NeighboursInSpace);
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
  /** For each sample of each ray, the logarithm of its strength over the strongest beyond it. */
  void
  ScoreRays(const Field & strength)
  {
    std::vector<double> strongest;
    for (const Vec3 & direction : m_Directions)
    {
      std::vector<double> & ray = m_Scores.emplace_back();
      for (Vec3 point = m_Center; DistanceRange(strength.grid, point).low == 0.0; point = point + m_Step * direction)
      {
        ray.push_back(strength.At(point));
      }
      strongest.push_back(ray.empty() ? 0.0 : *std::max_element(ray.begin(), ray.end()));
    }
    const double faint = FaintShare * Median(strongest) + 1e-30;
    const auto   reach = static_cast<std::size_t>(EdgeReach / RayStep);
    for (std::vector<double> & ray : m_Scores)
    {
      const std::vector<double> own = ray;
      ray.resize(own.size() > 2 ? own.size() - 2 : 0);
      double beyond = own.empty() ? 0.0 : own.back();
      for (std::size_t n = ray.size(); n-- > 0;)
      {
        beyond = std::max(beyond, n + reach < own.size() ? own[n + reach] : 0.0);
        ray[n] = std::log((own[n] + faint) / (beyond + faint));
      }
      // The score is highest on an edge's outer flank. Its crest is what marks the skin, so only crests keep theirs.
      for (std::size_t n = 0; n < ray.size(); ++n)
      {
        ray[n] = n > 0 && own[n] >= own[n - 1] && own[n] > own[n + 1] ? ray[n] : 0.0;
      }
    }
  }

  /** Each ray takes its best edge, first alone, and then near its neighbours' choices. */
  void
  ChooseRadii(std::size_t neighbours)
  {
    const std::size_t                     count = m_Directions.size();
    std::vector<std::vector<std::size_t>> nearest(count, std::vector<std::size_t>(count));
    for (std::size_t n = 0; n < count; ++n)
    {
      std::iota(nearest[n].begin(), nearest[n].end(), 0);
      std::stable_sort(nearest[n].begin(), nearest[n].end(), [&](std::size_t a, std::size_t b) {
        return Dot(m_Directions[a], m_Directions[n]) > Dot(m_Directions[b], m_Directions[n]);
      });
    }
    std::vector<double> expected(count);
    for (int round = 0; round < Rounds; ++round)
    {
      std::vector<std::optional<double>> edges(count);
      for (std::size_t n = 0; n < count; ++n)
      {
        double best = std::log(LeastRatio);
        for (std::size_t sample = 0; sample < m_Scores[n].size(); ++sample)
        {
          const double radius = m_Step * static_cast<double>(sample);
          const double astray = round > 0 ? Square((radius - expected[n]) / (Stray * expected[n] + 2.0 * m_Step)) : 0.0;
          if (const double score = m_Scores[n][sample] - astray; score > best)
          {
            best = score;
            edges[n] = radius;
          }
        }
      }
      const auto found = std::count_if(edges.begin(), edges.end(), [](const auto & edge) { return edge.has_value(); });
      shareFound = static_cast<double>(found) / static_cast<double>(count);
      m_Radii.assign(count, 0.0);
      for (std::size_t n = 0; n < count && found > 0; ++n)
      {
        std::vector<double> around;
        for (std::size_t k = 0; k < count && around.size() < neighbours; ++k)
        {
          if (const std::optional<double> edge = edges[nearest[n][k]])
          {
            around.push_back(*edge);
          }
        }
        expected[n] = Median(around);
        m_Radii[n] = edges[n].value_or(expected[n]);
      }
    }
  }

  Vec3                             m_Center;
  double                           m_Step;
  double                           m_Apart = 0.0; /**< The angle between neighbouring rays. */
  std::vector<Vec3>                m_Directions;
  std::vector<std::vector<double>> m_Scores;
  std::vector<double>              m_Radii;
};
} // namespace

std::optional<Outline>
FindOutline(const AnalyticImages & images, const Grid & window, const Grid & grid)
{
  const Field strength = Strength(images, window);
  const Star  star(strength, Star(strength, Centroid(strength)).Middle(window.dimension));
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
