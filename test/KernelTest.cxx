// The hot loops and the trace filters' parts against plain formulas, on every SIMD target that this processor has.
#include "core/Grids.h"
#include "radial/Kernels.h"
#include "radial/Pieces.h"
#include "trace/Abel.h"

#include <gtest/gtest.h>
#include <hwy/targets.h>

#include <numeric>
#include <random>

namespace
{
using namespace itk::pat;

class Kernel : public testing::TestWithParam<std::int64_t>
{
protected:
  void
  SetUp() override
  {
    hwy::SetSupportedTargetsForTest(GetParam());
  }
  void
  TearDown() override
  {
    hwy::SetSupportedTargetsForTest(0);
  }

  std::vector<float>
  Noise(std::size_t count)
  {
    std::vector<float> values(count);
    std::generate(
      values.begin(), values.end(), [this] { return std::uniform_real_distribution<float>(-1.0F, 1.0F)(m_Random); });
    return values;
  }

  /** Around the grid, within it, and one on a pixel. */
  std::vector<KernelDetector>
  Detectors(bool flat)
  {
    std::vector<KernelDetector> detectors(1);
    while (detectors.size() < PanelWidth)
    {
      const std::vector<float> r = Noise(6);
      detectors.push_back({ { 60 + 150 * r[0], 60 + 150 * r[1], flat ? 0.0 : 90.0 * r[2] }, { r[3], r[4], r[5] } });
    }
    return detectors;
  }

  const TableLayout m_Layout{ -200, 1500 };

  /** The last spacing is too wide for a register, so it takes the gathering path. */
  const std::vector<std::pair<Extent, Vec3>> m_Grids{ { { 67, 70, 1 }, { 2, 2, 2 } },
                                                      { { 1, 5, 1 }, { 2, 2, 2 } },
                                                      { { 35, 18, 9 }, { 2, 2, 2 } },
                                                      { { 66, 7, 1 }, { 0.3, 1.7, 1 } },
                                                      { { 33, 21, 2 }, { 8, 6, 5 } } };

private:
  std::mt19937 m_Random{ 5 };
};

TEST_P(Kernel, BackprojectionMatchesTheScalarFormula)
{
  const auto wave = [](std::size_t detector, double r) { return std::sin(r / 3.0 + static_cast<double>(detector)); };
  std::vector<float> tables(3 * m_Layout.length * PanelWidth);
  const Pieces       pieces({ m_Layout.first, m_Layout.first + m_Layout.length });
  for (std::size_t detector = 0; detector < PanelWidth; ++detector)
  {
    std::vector<float> spline;
    for (Offset i = 0; i < m_Layout.length + 2; ++i)
    {
      spline.push_back(static_cast<float>(wave(detector, static_cast<double>(i + m_Layout.first) - 0.5)));
    }
    pieces.FromSpline(spline.data(), &tables[3 * m_Layout.length * detector], m_Layout.length);
  }
  for (const auto & grid : m_Grids)
  {
    for (const bool oblique : { false, true })
    {
      const std::vector<KernelDetector> detectors = Detectors(grid.first[2] == 1);
      const std::vector<float>          before = Noise(Count(grid.first));
      std::vector<float>                image = before;
      for (const Block & block : SplitIntoBlocks(grid.first, grid.second))
      {
        BackprojectBlock(block, detectors, m_Layout, tables.data(), oblique, image.data());
      }
      double worst = 0.0;
      ForEachIndex(grid.first, [&](const Extent & index, std::size_t pixel) {
        const Vec3 at = ToVec3(index);
        double     sum = before[pixel];
        for (std::size_t i = 0; i < detectors.size(); ++i)
        {
          const Vec3 offset =
            Vec3(at[0] * grid.second[0], at[1] * grid.second[1], at[2] * grid.second[2]) - detectors[i].position;
          const double  w = Dot(offset, offset) - Square(std::floor(Norm(offset)));
          const float * entry = &tables[3 * m_Layout.length * i + Floor(Norm(offset)) - m_Layout.first];
          sum += (entry[0] + w * entry[m_Layout.length] + w * w * entry[2 * m_Layout.length]) *
                 (oblique ? std::abs(Dot(detectors[i].normal, offset)) : 1.0);
        }
        worst = std::max(worst, std::abs(image[pixel] - sum));
      });
      EXPECT_LT(worst, oblique ? 1e-2 : 5e-5)
        << grid.first[0] << " x " << grid.first[1]; // oblique terms are some 100 times larger
    }
  }
}

TEST_P(Kernel, EachFrameOfABundleMatchesItsOwnBackprojection)
{
  const Pieces       pieces({ m_Layout.first, m_Layout.first + m_Layout.length });
  const std::size_t  tableSize = 3 * m_Layout.length;
  const std::size_t  count = PanelWidth - 1; // not a whole number of groups
  std::vector<float> together(BundleWidth * count * tableSize);
  std::vector<float> apart(together.size());
  for (std::size_t detector = 0; detector < count; ++detector)
  {
    const std::vector<float> panel = Noise(PanelWidth * (m_Layout.length + 2));
    pieces.FromPanel(panel.data(), 0.5F, &together[BundleWidth * detector * tableSize]);
    for (std::size_t frame = 0; frame < BundleWidth; ++frame)
    {
      std::vector<float> spline;
      for (std::size_t i = frame; i < panel.size(); i += PanelWidth)
      {
        spline.push_back(0.5F * panel[i]);
      }
      pieces.FromSpline(spline.data(), &apart[(frame * count + detector) * tableSize], m_Layout.length);
    }
  }
  for (const auto & grid : m_Grids)
  {
    for (const bool oblique : { false, true })
    {
      std::vector<KernelDetector> detectors = Detectors(grid.first[2] == 1);
      detectors.resize(count);
      double difference = 0.0;
      double norm = 0.0;
      for (const Block & block : SplitIntoBlocks(grid.first, grid.second))
      {
        std::vector<float> sums(BundleWidth * Count(block.size));
        BackprojectBundle(block, detectors, m_Layout, together.data(), oblique, sums.data());
        for (std::size_t frame = 0; frame < BundleWidth; ++frame)
        {
          std::vector<float> image(Count(grid.first));
          BackprojectBlock(block, detectors, m_Layout, &apart[frame * count * tableSize], oblique, image.data());
          ForEachIndex(block.size, [&](const Extent & index, std::size_t pixel) {
            const double own = image[Flatten(block.first, grid.first) + Flatten(index, grid.first)];
            difference += Square(sums[BundleWidth * pixel + frame] - own);
            norm += Square(own);
          });
        }
      }
      // Near a knot, AVX-512 may take the neighbouring piece, which on white noise differs by up to 4e-4.
      const bool avx512 = GetParam() < HWY_AVX2; // better targets have lower bits
      EXPECT_LT(std::sqrt(difference / norm), avx512 ? 8e-6 : 3e-7) << grid.first[0] << " x " << grid.first[1];
    }
  }
}

TEST_P(Kernel, SplatMatchesTheScalarFormula)
{
  for (const auto & grid : m_Grids)
  {
    const std::vector<KernelDetector> detectors = Detectors(grid.first[2] == 1);
    std::vector<float>                image = Noise(Count(grid.first));
    image[image.size() / 2] = 0.0F;
    std::vector<float> bins(4 * PanelWidth * m_Layout.length);
    for (const Block & block : SplitIntoBlocks(grid.first, grid.second))
    {
      SplatBlock(block, detectors, m_Layout, image.data(), bins.data());
    }
    // The moments give the sums of image(x) r^2 and image(x) r^4 whichever bin a tie falls in.
    for (std::size_t i = 0; i < detectors.size(); ++i)
    {
      double expected = 0.0;
      double expectedFourths = 0.0;
      double scale = 0.0;
      double fourthsScale = 0.0;
      ForEachIndex(grid.first, [&](const Extent & index, std::size_t pixel) {
        const Vec3 at = ToVec3(index);
        const Vec3 offset =
          Vec3(at[0] * grid.second[0], at[1] * grid.second[1], at[2] * grid.second[2]) - detectors[i].position;
        expected += image[pixel] * Dot(offset, offset);
        scale += Square(Dot(offset, offset));
        expectedFourths += image[pixel] * Square(Dot(offset, offset));
        fourthsScale += std::pow(Dot(offset, offset), 4);
      });
      double sum = 0.0;
      double fourths = 0.0;
      for (Offset bin = 0; bin < m_Layout.length; ++bin)
      {
        const float * moments = &bins[4 * (i * m_Layout.length + bin)];
        const double  square = Square(static_cast<double>(bin + m_Layout.first));
        sum += square * moments[0] + moments[1];
        fourths += square * square * moments[0] + 2.0 * square * moments[1] + moments[2];
      }
      EXPECT_NEAR(sum, expected, 1e-6 * std::sqrt(scale));
      EXPECT_NEAR(fourths, expectedFourths, 2e-6 * std::sqrt(fourthsScale));
    }
  }
}

TEST_P(Kernel, AbelIntegralOfAGaussianIsAGaussian)
{
  // int_r^inf t exp(-t^2 / 2 s^2) / sqrt(t^2 - r^2) dt = sqrt(pi / 2) s exp(-r^2 / 2 s^2)
  const Span           times{ 0, 3000 };
  const TraceFilter    filter({ AbelIntegral({ 0, 777 }, times) });
  TraceFilter::Scratch scratch(filter);
  const auto           width = [](std::size_t lane) { return 3.0 * std::pow(1.4, lane); };
  ForEachIndex({ PanelWidth, static_cast<std::size_t>(times.end), 1 }, [&](const Extent & i, std::size_t flat) {
    const double t = Staggered(static_cast<Offset>(i[1])) / width(i[0]);
    scratch.Input()[flat] = static_cast<float>(t * std::exp(-0.5 * t * t));
  });
  const float * result = filter.Apply(scratch);
  double        worst = 0.0;
  ForEachIndex({ PanelWidth, 777, 1 }, [&](const Extent & i, std::size_t flat) {
    worst =
      std::max(worst,
               std::abs(result[flat] - std::sqrt(0.5 * Pi) *
                                         std::exp(-0.5 * Square(Staggered(static_cast<Offset>(i[1])) / width(i[0])))));
  });
  EXPECT_LT(worst, 1.5e-5);
}

TEST(Pieces, FollowTheSplineAndHaveATranspose)
{
  const Span         radii{ -1, 300 };
  const Pieces       pieces(radii);
  const auto         count = static_cast<std::size_t>(radii.Size());
  std::mt19937       random(2);
  std::vector<float> spline(count + 2);
  std::generate(
    spline.begin(), spline.end(), [&] { return std::uniform_real_distribution<float>(-1.0F, 1.0F)(random); });
  std::vector<float> table(3 * count);
  pieces.FromSpline(spline.data(), table.data(), radii.Size());
  for (std::size_t i = 0; i < count; ++i)
  {
    const double m = static_cast<double>(i) - 1.0;
    for (const double u : { 0.0, 0.2, 0.5, 1.0 })
    {
      const double w = Square(m + u) - Square(m);
      const double value = table[i] + w * table[count + i] + w * w * table[2 * count + i];
      const double exact =
        0.5 * Square(1.0 - u) * spline[i] + (0.75 - Square(u - 0.5)) * spline[i + 1] + 0.5 * u * u * spline[i + 2];
      EXPECT_NEAR(value, exact, u == 0.2 ? 0.3 / std::abs(m + 0.5) : 7e-7) << m; // between its points, like 1 / r

      std::vector<float> moments(4 * count);
      std::vector<float> spread(count + 2);
      std::generate_n(
        &moments[4 * i], 3, [&, power = 0]() mutable { return static_cast<float>(std::pow(w, power++)); });
      pieces.ToSpline(moments.data(), spread.data());
      EXPECT_NEAR(std::inner_product(spline.begin(), spline.end(), spread.begin(), 0.0), value, 7e-7) << m;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Targets,
                         Kernel,
                         testing::ValuesIn(hwy::SupportedAndGeneratedTargets()),
                         [](const auto & target) { return hwy::TargetName(target.param); });
} // namespace
