#include "Support.h"

#include "itkDetectorLayout.h"

namespace
{
using namespace test;
using Geometry = itk::DetectorGeometry;
using SurfaceShape = itk::PhotoacousticEnums::SurfaceShape;

template <typename TPlace>
Geometry::Pointer
Shuffled(unsigned int dimension, int count, const TPlace & place)
{
  std::vector<Point> points(count);
  for (int i = 0; i < count; ++i)
  {
    points[i] = place(i);
  }
  std::shuffle(points.begin(), points.end(), std::mt19937(3));
  auto geometry = Geometry::New();
  geometry->SetPositions(points, dimension);
  return geometry;
}

double
TotalWeight(const Geometry * geometry)
{
  double total = 0.0;
  for (itk::SizeValueType i = 0; i < geometry->GetNumberOfDetectors(); ++i)
  {
    total += geometry->GetWeight(i);
  }
  return total;
}

TEST(Geometry, ArcRunsClockwiseFromItsStart)
{
  auto arc = Geometry::New();
  arc->SetArc(40.0, 100, 90.0, -2.7);
  EXPECT_NEAR(arc->GetPosition(0).EuclideanDistanceTo(At(0, 40)), 0.0, 1e-14);
  EXPECT_GT(arc->GetPosition(1)[0], 1.0);
  EXPECT_DOUBLE_EQ(arc->GetNormal(0)[1], -1.0);
  EXPECT_NEAR(arc->GetWeight(0), 40.0 * 2.7 * Pi / 180.0, 1e-14);
  EXPECT_NEAR(arc->GetCoverage(), 0.75, 4e-15);
}

TEST(Geometry, ShuffledArcFarFromTheOriginIsRecognised)
{
  const auto arc = Shuffled(
    2, 90, [](int i) { return At(500 + 7 * std::cos(2 + i * Pi / 90), -300 + 7 * std::sin(2 + i * Pi / 90)); });
  EXPECT_EQ(arc->GetShape(), SurfaceShape::Round);
  EXPECT_NEAR(arc->GetCenter().EuclideanDistanceTo(At(500, -300)), 0.0, 3e-13); // doubles near 500 are 6e-14 apart
  EXPECT_NEAR(arc->GetRadius(), 7.0, 1e-13);
  EXPECT_NEAR(TotalWeight(arc), 7.0 * Pi, 2e-13);
}

TEST(Geometry, WeightsAddUpToTheLengthOrArea)
{
  const auto line = Shuffled(2, 50, [](int i) { return At(0.3 * i, 0.4 * i); });
  EXPECT_EQ(line->GetShape(), SurfaceShape::Flat);
  EXPECT_NEAR(TotalWeight(line), 25.0, 5e-14);

  const auto ellipse = Shuffled(2, 400, [](int i) { return At(2 * std::cos(i * Pi / 200), std::sin(i * Pi / 200)); });
  EXPECT_EQ(ellipse->GetShape(), SurfaceShape::General);
  EXPECT_NEAR(TotalWeight(ellipse), 9.68845, 1e-3);

  const auto plane = Shuffled(3, 120, [](int i) { return At(0.5 * (i % 12), 3.0, 2.0 * std::floor(i / 12.0)); });
  EXPECT_EQ(plane->GetShape(), SurfaceShape::Flat);
  EXPECT_NEAR(TotalWeight(plane), 120.0, 2e-13);

  const auto cylinder = Shuffled(
    3, 640, [](int i) { return At(std::cos(i * Pi / 32), std::sin(i * Pi / 32), 0.4 * std::floor(i / 64.0)); });
  EXPECT_NEAR(TotalWeight(cylinder) / (2 * Pi * 4.0), 1.0, 5e-4);

  // Rings of latitude crowd at the poles, and both poles are there forty times.
  const auto globe = Shuffled(3, 840, [](int i) {
    const double polar = std::floor(i / 40.0) * Pi / 20;
    return At(std::sin(polar) * std::cos(i * Pi / 20), std::sin(polar) * std::sin(i * Pi / 20), std::cos(polar));
  });
  EXPECT_NEAR(TotalWeight(globe), 4 * Pi, 2e-13);

  auto spiral = Geometry::New();
  spiral->SetHemisphere(2.0, 500);
  EXPECT_NEAR(spiral->GetCoverage(), 0.5, 3e-15);
  EXPECT_NEAR(Shuffled(3, 500, [&](int i) { return spiral->GetPosition(i); })->GetCoverage(), 0.5, 0.02);
}

TEST(Geometry, NeighboursTakeOverTheWeightOfSkippedDetectors)
{
  auto subset = Geometry::New();
  subset->SetSubset(Surround(2, 64), { 10, 11 });
  EXPECT_EQ(subset->GetNumberOfDetectors(), 62U);
  EXPECT_NEAR(subset->GetWeight(9), 2.0 * subset->GetWeight(0), 1e-15);
  EXPECT_NEAR(subset->GetCoverage(), 1.0, 2e-15);
}

TEST(Geometry, ASubsetKeepsWeightsThatWereSet)
{
  const auto          ring = Surround(2, 96);
  std::vector<double> weights(96);
  std::iota(weights.begin(), weights.end(), 1.0);
  weights[41] = 0.0;
  ring->SetWeights(weights);
  const auto subset = Geometry::New();
  subset->SetSubset(ring, { 10, 40 });

  // Each neighbour takes half of the skipped detector's weight, unless it is switched off.
  weights[9] += 5.5;
  weights[11] += 5.5;
  weights[39] += 20.5;
  weights.erase(weights.begin() + 40);
  weights.erase(weights.begin() + 10);
  for (std::size_t i = 0; i < weights.size(); ++i)
  {
    EXPECT_NEAR(subset->GetWeight(i), weights[i], 1e-11) << i;
  }

  const auto sphere = Surround(3, 300);
  sphere->SetWeights(std::vector(300, 2.0));
  subset->SetSubset(sphere, { 150 });
  double total = 0.0;
  for (std::size_t i = 0; i < 299; ++i)
  {
    total += subset->GetWeight(i);
  }
  EXPECT_NEAR(total, 600.0, 0.05);
  EXPECT_NEAR(subset->GetWeight(0), 2.0, 1e-9);
}

TEST(Geometry, ARasterWeighsTheSameInAnyOrder)
{
  constexpr int Columns = 12;
  constexpr int Count = 120;
  for (const double moved : { 0.0, 0.1 })
  {
    for (const bool toAndFro : { false, true })
    {
      const auto place = [=](int i) {
        const int row = i / Columns;
        const int column = toAndFro && row % 2 == 1 ? Columns - 1 - i % Columns : i % Columns;
        return At(0.5 * column + (i == 53 ? moved : 0.0), 3.0, 2.0 * row);
      };
      const auto         shuffled = Shuffled(3, Count, place);
      std::vector<Point> points(Count);
      std::generate(points.begin(), points.end(), [&, i = 0]() mutable { return place(i++); });
      const auto listed = Geometry::New();
      listed->SetPositions(points, 3);
      for (int i = 0; i < Count; ++i)
      {
        const auto same = std::find(points.begin(), points.end(), shuffled->GetPosition(i)) - points.begin();
        EXPECT_NEAR(listed->GetWeight(same), shuffled->GetWeight(i), 1e-13);
      }
    }
  }
}

TEST(Geometry, ARasterRunsAlongXFirst)
{
  const auto raster = Geometry::New();
  raster->SetPlane(0.5, 2.0, 4, 3);
  EXPECT_EQ(raster->GetPosition(5), At(-0.25, 0, 0));
  EXPECT_EQ(raster->GetNormal(5)[2], 1.0);
  EXPECT_DOUBLE_EQ(TotalWeight(raster), 12.0);
  EXPECT_REFUSED(raster->SetPlane(0.5, 0.0, 4, 3), "pitch along y");
}

TEST(Geometry, ALineTurnedAboutItsPivotCoversEachDirectionOnce)
{
  const auto poses = Shuffled(2, 12 * 100, [](int i) {
    const double angle = std::floor(i / 100.0) * Pi / 6;
    const double along = 0.3 * (i % 100 - 49.5);
    return At(3 + along * std::cos(angle) + 15 * std::sin(angle), along * std::sin(angle) - 15 * std::cos(angle));
  });
  EXPECT_NEAR(poses->GetCenter().EuclideanDistanceTo(At(3, 0)), 0.0, 1e-12);
  EXPECT_NEAR(poses->GetCoverage(), 1.0, 1e-13);
  for (itk::SizeValueType i = 0; i < poses->GetNumberOfDetectors(); ++i)
  {
    EXPECT_NEAR(poses->GetNormal(i) * (At(3, 0) - poses->GetPosition(i)), 15.0, 1e-12) << i;
  }
}

TEST(Geometry, ALayoutFacesItsFieldOfViewOnceThatIsRepaired)
{
  using Facing = itk::PhotoacousticEnums::Facing;
  std::vector<Point> arc(41);
  for (int i = 0; i < 41; ++i)
  {
    arc[i] = At(40 * std::sin(0.02 * (i - 20)), 40 * std::cos(0.02 * (i - 20)) - 40);
  }
  const auto layout = itk::DetectorLayout::New();
  layout->SetPositions(arc);
  EXPECT_EQ(layout->MakeGeometry()->GetFacing(), Facing::Inward);
  layout->SetFieldOfView({ -9000, 9000, 0, 20000, 0, 0 });
  EXPECT_NE(layout->RepairFieldOfView().find("field of view"), std::string::npos);
  EXPECT_EQ(layout->GetFieldOfView(), std::vector<double>({ -9, 9, 0, 20, 0, 0 }));
  EXPECT_EQ(layout->RepairFieldOfView(), "");

  const auto subset = Geometry::New();
  subset->SetSubset(layout->MakeGeometry(), { 40 });
  EXPECT_EQ(subset->GetFacing(), Facing::Outward);
  EXPECT_DOUBLE_EQ(subset->GetNormal(20)[1], 1.0);
}

TEST(Geometry, TakesNormalsOfAnyLength)
{
  auto line = Geometry::New();
  line->SetLine(0.3, 4);
  line->SetNormals(std::vector(4, At(0, -2).GetVectorFromOrigin()));
  EXPECT_DOUBLE_EQ(line->GetNormal(3)[1], -1.0);
}

TEST(Geometry, IsModifiedExactlyWhenItChanges)
{
  const auto                  ring = Surround(2, 8);
  const itk::ModifiedTimeType before = ring->GetMTime();
  ring->SetRing(1.0, 8);
  EXPECT_EQ(ring->GetMTime(), before);
  ring->SetRing(1.0, 8, 5.0);
  EXPECT_GT(ring->GetMTime(), before);
}

TEST(Geometry, RefusesWhatIsNoGeometry)
{
  const auto geometry = Geometry::New();
  EXPECT_REFUSED(geometry->GetRadius(), "no detectors");
  EXPECT_REFUSED(geometry->SetRing(-1.0, 8), "radius");
  EXPECT_REFUSED(geometry->SetCoordinates({ 0, 1, NAN, 2 }, 2), "Detector 1");
  EXPECT_REFUSED(geometry->SetCoordinates({ 1, 1, 1, 1 }, 2), "same place");
  EXPECT_REFUSED(Surround(2, 3)->SetWeights({ 1, 1 }), "2 weights for 3");
}
} // namespace
