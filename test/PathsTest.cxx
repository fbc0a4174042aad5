// The hot loops for a medium and an aperture, on every SIMD target, against plain formulas in double precision.
#include "radial/Kernels.h"
#include "radial/Pieces.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <numeric>
#include <random>

namespace
{
using namespace itk::pat;

struct Shape
{
  Extent size;
  Vec3   spacing;
  Extent cell;
  double roughness; /**< Of the delays from node to node, in table steps. */
};

/** Gentle delays fit a window. Rough ones, and the last spacing, take the gathering path in some tiles or in all. */
const std::array<Shape, 5> Shapes{ { { { 67, 70, 1 }, { 2, 2, 2 }, { 16, 16, 1 }, 0.5 },
                                     { { 41, 19, 1 }, { 2, 2, 2 }, { 4, 8, 1 }, 6.0 },
                                     { { 1, 5, 1 }, { 2, 2, 2 }, { 8, 4, 1 }, 1.0 },
                                     { { 35, 18, 11 }, { 2, 2, 2 }, { 8, 16, 4 }, 2.0 },
                                     { { 33, 21, 2 }, { 8, 6, 5 }, { 16, 4, 1 }, 3.0 } } };

class PathKernel : public testing::TestWithParam<std::int64_t>
{
protected:
  void
  SetUp() override
  {
    hwy::SetSupportedTargetsForTest(GetParam());
    const Pieces pieces({ layout.first, layout.first + layout.length });
    for (std::size_t i = 0; i < PanelWidth; ++i)
    {
      std::vector<float> spline;
      for (Offset n = 0; n < layout.length + 2; ++n)
      {
        spline.push_back(static_cast<float>(std::sin(static_cast<double>(n) / 3.0 + static_cast<double>(i))));
      }
      pieces.FromSpline(spline.data(), &tables[3 * layout.length * i], layout.length);
    }
  }

  void
  TearDown() override
  {
    hwy::SetSupportedTargetsForTest(0);
  }

  std::vector<float>
  Noise(std::size_t count, double size = 1.0)
  {
    std::vector<float> values(count);
    std::generate(
      values.begin(), values.end(), [&] { return std::uniform_real_distribution<double>(-size, size)(m_Random); });
    return values;
  }

  /** The batch is the second panel of the table. */
  void
  Arrange(const Shape & own)
  {
    shape = own;
    blocks = SplitIntoBlocks(shape.size, shape.spacing, true);
    delays = DelayTable(shape.size, shape.cell, 2 * PanelWidth);
    delays.values = Noise(delays.values.size(), shape.roughness);
    paths = { &delays, PanelWidth };
    detectors.clear();
    while (detectors.size() < PanelWidth)
    {
      const std::vector<float> r = Noise(6);
      const Vec3               normal{ r[3], r[4], r[5] };
      detectors.push_back({ { 60 + 150 * r[0], -90 + 60 * r[1], shape.size[2] == 1 ? 0.0 : 90.0 * r[2] },
                            (1.0 / Norm(normal)) * normal });
    }
  }

  /** Calls visit(pixel, detector, length of the path, weight) for all pairs. */
  template <typename TVisitor>
  void
  ForEachPath(const TVisitor & visit) const
  {
    ForEachIndex(shape.size, [&](const Extent & index, std::size_t pixel) {
      const Vec3 at = ToVec3(index);
      for (std::size_t i = 0; i < detectors.size(); ++i)
      {
        const Vec3 offset =
          Vec3(at[0] * shape.spacing[0], at[1] * shape.spacing[1], at[2] * shape.spacing[2]) - detectors[i].position;
        double length = Norm(offset);
        ForEachNode(index, [&](std::size_t node, double share) {
          length += share * delays.values[delays.Place(PanelWidth + i, node)];
        });
        const double height = std::abs(Dot(detectors[i].normal, offset));
        double       weight = paths.oblique ? height : 1.0;
        if (paths.aperture)
        {
          const auto [outer, inner] = *paths.aperture;
          const double s = std::clamp((height / Norm(offset) - outer) / (inner - outer), 0.0, 1.0);
          weight *= s * s * (3.0 - 2.0 * s);
        }
        visit(index, pixel, i, length, weight);
      }
    });
  }

  template <typename TVisitor>
  void
  ForEachNode(const Extent & index, const TVisitor & visit) const
  {
    const Vec3 at = ToVec3(index);
    const Vec3 cell = ToVec3(shape.cell);
    ForEachCorner(delays.nodes, { at[0] / cell[0], at[1] / cell[1], at[2] / cell[2] }, visit);
  }

  [[nodiscard]] double
  TableAt(std::size_t detector, double length) const
  {
    const double  w = Square(length) - Square(std::floor(length));
    const float * entry = &tables[3 * layout.length * detector + Floor(length) - layout.first];
    return entry[0] + w * entry[layout.length] + w * w * entry[2 * layout.length];
  }

  [[nodiscard]] std::vector<float>
  Image() const
  {
    std::vector<float> image(Count(shape.size));
    for (const Block & block : blocks)
    {
      BackprojectAlongPaths({ block, detectors, layout, tables.data(), paths }, image.data());
    }
    return image;
  }

  template <typename TValue>
  static double
  Error(const std::vector<float> & values, const std::vector<TValue> & reference)
  {
    double apart = 0.0;
    double size = 0.0;
    for (std::size_t n = 0; n < values.size(); ++n)
    {
      apart += Square<double>(values[n] - reference[n]);
      size += Square<double>(reference[n]);
    }
    return std::sqrt(apart / size);
  }

  const TableLayout           layout{ -200, 1500 };
  std::vector<float>          tables = std::vector<float>(3 * layout.length * PanelWidth);
  Shape                       shape{};
  std::vector<Block>          blocks;
  DelayTable                  delays;
  Paths                       paths;
  std::vector<KernelDetector> detectors;

private:
  std::mt19937 m_Random{ 7 };
};

TEST_P(PathKernel, BackprojectionMatchesTheScalarFormula)
{
  for (const Shape & own : Shapes)
  {
    Arrange(own);
    for (const int kind : { 0, 1, 2, 3 })
    {
      paths.oblique = kind % 2 == 1;
      paths.aperture = kind >= 2 ? std::optional(Interval{ 0.3, 0.6 }) : std::nullopt;
      std::vector<double> expected(Count(shape.size));
      ForEachPath([&](const Extent &, std::size_t pixel, std::size_t i, double length, double weight) {
        expected[pixel] += weight * TableAt(i, length);
      });
      EXPECT_LT(Error(Image(), expected), 2e-5) << shape.size[0] << ", " << kind;
    }
  }
}

TEST_P(PathKernel, BundleGivesEachFrameItsImage)
{
  std::vector<float> bundled(BundleWidth * tables.size());
  for (std::size_t n = 0; n < bundled.size(); ++n)
  {
    const std::size_t entry = n / BundleWidth / 3;
    const std::size_t term = n / BundleWidth % 3;
    const auto        length = static_cast<std::size_t>(layout.length);
    bundled[n] =
      static_cast<float>(n % BundleWidth + 1) * tables[(3 * (entry / length) + term) * length + entry % length];
  }
  for (const Shape & own : Shapes)
  {
    Arrange(own);
    for (const bool oblique : { false, true })
    {
      paths.oblique = oblique;
      const std::vector<float> single = Image();
      std::vector<float>       found;
      std::vector<float>       expected;
      for (const Block & block : blocks)
      {
        std::vector<float> sums(BundleWidth * Count(block.size));
        BackprojectBundleAlongPaths({ block, detectors, layout, bundled.data(), paths }, sums.data());
        found.insert(found.end(), sums.begin(), sums.end());
        ForEachIndex(block.size, [&](const Extent & index, std::size_t) {
          const Extent at{ block.first[0] + index[0], block.first[1] + index[1], block.first[2] + index[2] };
          for (std::size_t frame = 0; frame < BundleWidth; ++frame)
          {
            expected.push_back(static_cast<float>(frame + 1) * single[Flatten(at, shape.size)]);
          }
        });
      }
      EXPECT_LT(Error(found, expected), 5e-7) << shape.size[0];
    }
  }
}

TEST_P(PathKernel, SplatIsTheTranspose)
{
  for (const Shape & own : Shapes)
  {
    Arrange(own);
    const std::vector<float> image = Noise(Count(shape.size));
    std::vector<float>       bins(4 * PanelWidth * layout.length);
    for (const Block & block : blocks)
    {
      SplatBlock(block, detectors, layout, image.data(), bins.data(), paths);
    }
    double splatted = 0.0;
    for (std::size_t n = 0; n < tables.size(); ++n)
    {
      const auto length = static_cast<std::size_t>(layout.length);
      splatted += static_cast<double>(tables[n]) * bins[4 * (n / (3 * length) * length + n % length) + n / length % 3];
    }
    const std::vector<float> back = Image();
    const double             size = std::sqrt(std::inner_product(back.begin(), back.end(), back.begin(), 0.0));
    EXPECT_LT(std::abs(std::inner_product(back.begin(), back.end(), image.begin(), -splatted)) / size, 1e-6)
      << shape.size[0];
  }
}

TEST_P(PathKernel, DerivativeMatchesDifferences)
{
  for (const Shape & own : Shapes)
  {
    Arrange(own);
    paths.oblique = own.cell[0] == 8;
    const std::vector<float> image = Noise(Count(shape.size));
    DelayTable               gradient(shape.size, shape.cell, 2 * PanelWidth);
    for (const Block & block : blocks)
    {
      DifferentiateByDelays({ block, detectors, layout, tables.data(), paths }, image.data(), gradient);
    }
    std::vector<double> expected(gradient.values.size());
    ForEachPath([&](const Extent & index, std::size_t pixel, std::size_t i, double length, double weight) {
      const double slope = (TableAt(i, length + 1e-3) - TableAt(i, length - 1e-3)) / 2e-3;
      ForEachNode(index, [&](std::size_t node, double share) {
        expected[delays.Place(PanelWidth + i, node)] += share * weight * slope * image[pixel];
      });
    });
    EXPECT_LT(Error(gradient.values, expected), 1e-2) << shape.size[0]; // it takes the radius in a piece's middle
  }
}

INSTANTIATE_TEST_SUITE_P(Targets,
                         PathKernel,
                         testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto & target) { return hwy::TargetName(target.param); });

/** A sphere of radius 3 about (0.5, -0.3, 0.2), or its circle, and detectors on a spiral around it. */
void
ExpectExactChords(unsigned dimension, double bound)
{
  const double third = dimension == 3 ? 1.0 : 0.0;
  const Vec3   center{ 0.5, -0.3, 0.2 * third };
  Grid grid{ dimension, { 81, 81, dimension == 3 ? 81U : 1U }, { 0.1, 0.1, 0.1 }, { -4.0, -4.0, -4.0 * third } };
  std::vector<Vec3> positions;
  positions.reserve(20);
  for (int i = 0; i < 20; ++i)
  {
    positions.emplace_back(9.0 * std::cos(2.4 * i), 9.0 * std::sin(2.4 * i), third * (i - 10.0));
  }
  const DelayPlan plan(Contrast({ Body::Ellipsoid(center, { 3.0, 3.0, 3.0 }, 0.0), 1600.0 }, 1500.0), positions, grid);
  DelayTable      table(grid.size, plan.cell, positions.size());
  TraceRays(plan.raster, positions, grid, 1.0, table, {});
  double squares = 0.0;
  ForEachIndex(table.nodes, [&](const Extent & node, std::size_t n) {
    const Vec3 end = grid.Point(ToVec3({ node[0] * table.cell[0], node[1] * table.cell[1], node[2] * table.cell[2] }));
    for (std::size_t i = 0; i < positions.size(); ++i)
    {
      const double length = Norm(end - positions[i]);
      const double along = Dot(center - positions[i], end - positions[i]) / length;
      const double half = std::sqrt(std::max(9.0 - Square(Norm(center - positions[i])) + Square(along), 0.0));
      const double chord = std::max(std::min(along + half, length) - (along - half), 0.0);
      const double delay = table.values[table.Place(i, n)];
      squares += Square(delay - (1500.0 / 1600.0 - 1.0) * chord);
      ASSERT_TRUE(delay >= plan.bounds.low && delay <= plan.bounds.high);
    }
  });
  EXPECT_LT(std::sqrt(squares / static_cast<double>(Count(table.nodes) * positions.size())), bound); // in mm

  // The transpose, with the table as its own partner.
  Field back = plan.raster;
  TraceRaysBack(table, positions, grid, 1.0, back, {});
  const double forward = std::inner_product(table.values.begin(), table.values.end(), table.values.begin(), 0.0);
  const double backward = std::inner_product(back.values.begin(), back.values.end(), plan.raster.values.begin(), 0.0);
  EXPECT_LT(std::abs(backward / forward - 1.0), 1e-6);
}

TEST(Rays, GiveACirclesChords)
{
  ExpectExactChords(2, 5e-3);
}

TEST(Rays, GiveASpheresChords)
{
  ExpectExactChords(3, 1e-2);
}
} // namespace
