// What the search for the sound speed promises, whatever its measure of sharpness.
#include "Support.h"
#include "itkPhotoacousticBackProjectionImageFilter.h"
#include "itkSoundSpeedFocusImageFilter.h"

namespace
{
using namespace test;

constexpr double TrueSpeed = 1483.0;

/** Small sources within detectors at a radius of 10 mm. */
template <unsigned int VDimension>
class FocusTest : public testing::Test
{
protected:
  using Filter = itk::SoundSpeedFocusImageFilter<Traces, Image<VDimension>>;
  static constexpr bool Flat = VDimension == 2;

  FocusTest()
  {
    Flat ? geometry->SetRing(10.0, 96) : geometry->SetSphere(10.0, 300);
    geometry->SetSoundSpeed(TrueSpeed);
    const auto phantom = itk::AnalyticPhantom::New();
    phantom->AddGaussian(At(1.1, 0.6, Flat ? 0.0 : -0.4), 0.15, 1.0);
    phantom->AddGaussian(At(-0.9, -0.7, Flat ? 0.0 : 0.8), 0.2, 0.7);
    traces = phantom->ComputeWaveData(geometry, { 25.0, 280 });
    geometry->SetSoundSpeed(1600.0);
    filter = OnTheGrid<Filter>();
  }

  template <typename TFilter>
  [[nodiscard]] typename TFilter::Pointer
  OnTheGrid() const
  {
    return Make<TFilter>(traces, geometry, Flat ? 64 : 32, Flat ? 0.1 : 0.15);
  }

  /** The backprojection at the best speed, from the filter that does only that. */
  std::vector<double>
  ExpectedImage()
  {
    geometry->SetSoundSpeed(filter->GetBestSoundSpeed());
    return Result(OnTheGrid<itk::PhotoacousticBackProjectionImageFilter<Traces, Image<VDimension>>>());
  }

  itk::DetectorGeometry::Pointer geometry = itk::DetectorGeometry::New();
  Traces::Pointer                traces;
  typename Filter::Pointer       filter;
};

using Focus = FocusTest<2>;
using Focus3D = FocusTest<3>;

TEST_F(Focus, FindsTheSpeedAndGivesItsImage)
{
  const std::vector<double> image = Result(filter);
  EXPECT_NEAR(filter->GetBestSoundSpeed(), TrueSpeed, 2.0);
  EXPECT_EQ(image, ExpectedImage());
}

TEST_F(Focus3D, FindsTheSpeedAndGivesItsImage)
{
  const std::vector<double> image = Result(filter);
  EXPECT_NEAR(filter->GetBestSoundSpeed(), TrueSpeed, 2.0);
  EXPECT_EQ(image, ExpectedImage());
}

TEST_F(Focus, CurveSpansTheRangeAndPeaksAtTheBestSpeed)
{
  filter->Update();
  const std::vector<double> & speeds = filter->GetSoundSpeeds();
  const std::vector<double> & sharpness = filter->GetSharpness();
  ASSERT_GT(speeds.size(), 2U);
  ASSERT_EQ(sharpness.size(), speeds.size());
  EXPECT_DOUBLE_EQ(speeds.front(), 1350.0);
  EXPECT_DOUBLE_EQ(speeds.back(), 1700.0);
  EXPECT_EQ(std::adjacent_find(speeds.begin(), speeds.end(), std::greater_equal<>()), speeds.end());
  EXPECT_TRUE(std::all_of(sharpness.begin(), sharpness.end(), [](double value) { return std::isfinite(value); }));
  EXPECT_EQ(speeds[std::max_element(sharpness.begin(), sharpness.end()) - sharpness.begin()],
            filter->GetBestSoundSpeed());
}

TEST_F(Focus, GeometrysOwnSpeedIsNeitherReadNorChanged)
{
  const std::vector<double> image = Result(filter);
  EXPECT_EQ(geometry->GetSoundSpeed(), 1600.0);
  // At 0 the speed is unknown, and at 1 m/s no sound would reach the grid.
  for (const double speed : { 0.0, 1.0 })
  {
    geometry->SetSoundSpeed(speed);
    const itk::ModifiedTimeType before = geometry->GetMTime();
    const auto                  other = OnTheGrid<Filter>();
    EXPECT_EQ(Result(other), image) << speed;
    EXPECT_EQ(other->GetSharpness(), filter->GetSharpness()) << speed;
    EXPECT_EQ(geometry->GetSoundSpeed(), speed);
    EXPECT_EQ(geometry->GetMTime(), before);
  }
}

TEST_F(Focus, RecomputesExactlyWhenTheRangeChanges)
{
  int runs = 0;
  filter->AddObserver(itk::StartEvent(), [&](const itk::EventObject &) { ++runs; });
  filter->Update();
  filter->SetMinimumSoundSpeed(filter->GetMinimumSoundSpeed());
  filter->SetMaximumSoundSpeed(filter->GetMaximumSoundSpeed());
  filter->Update();
  EXPECT_EQ(runs, 1);

  filter->SetMaximumSoundSpeed(1650.0);
  filter->Update();
  EXPECT_EQ(runs, 2);
  EXPECT_DOUBLE_EQ(filter->GetSoundSpeeds().back(), 1650.0);

  filter->SetMinimumSoundSpeed(1550.0); // the true speed is now out of reach
  const std::vector<double> image = Result(filter);
  EXPECT_EQ(runs, 3);
  EXPECT_DOUBLE_EQ(filter->GetSoundSpeeds().front(), 1550.0);
  EXPECT_GE(filter->GetBestSoundSpeed(), 1550.0);
  EXPECT_LE(filter->GetBestSoundSpeed(), 1650.0);
  EXPECT_EQ(image, ExpectedImage());
}

TEST_F(Focus, ReportsProgressAndAborts)
{
  std::vector<float> progress;
  bool               abort = true;
  filter->AddObserver(itk::ProgressEvent(), [&](const itk::EventObject &) {
    progress.push_back(filter->GetProgress());
    filter->SetAbortGenerateData(abort && progress.back() > 0.0F);
  });
  EXPECT_THROW(filter->Update(), itk::ProcessAborted);
  EXPECT_TRUE(filter->GetSoundSpeeds().empty());
  abort = false;
  progress.clear();
  EXPECT_EQ(Result(filter), Result(OnTheGrid<Filter>()));
  ASSERT_TRUE(std::any_of(progress.begin(), progress.end(), [](float p) { return p > 0.05F && p < 0.95F; }));
  EXPECT_TRUE(std::is_sorted(progress.begin(), progress.end()));
  EXPECT_EQ(progress.back(), 1.0F);
}

TEST_F(Focus, RefusesBadRanges)
{
  const auto search = [&](double slowest, double fastest) {
    filter->SetMinimumSoundSpeed(slowest);
    filter->SetMaximumSoundSpeed(fastest);
    filter->Update();
  };
  EXPECT_REFUSED(search(1600.0, 1400.0), "from 1600 to 1400");
  EXPECT_REFUSED(search(1500.0, 1500.0), "must rise");
  EXPECT_REFUSED(search(0.0, 1500.0), "above 0");
  EXPECT_REFUSED(search(-1400.0, 1500.0), "above 0");
  EXPECT_REFUSED(search(NAN, 1500.0), "range of sound speeds");
  for (const double fastest : std::array<double, 4>{ 0.0, -1500.0, NAN, HUGE_VAL })
  {
    EXPECT_REFUSED(search(1400.0, fastest), "sound speed");
  }
}

TEST_F(Focus, RefusesDataWithNothingToFocus)
{
  traces->FillBuffer(0.0F);
  EXPECT_REFUSED(filter->Update(), "nothing to focus");
  traces->SetPixel({ { 17, 3 } }, NAN);
  EXPECT_REFUSED(filter->Update(), "NaN at detector 3, sample 17");
  traces->SetRegions(Traces::SizeType{ { 0, 96 } });
  traces->Modified();
  EXPECT_REFUSED(filter->Update(), "at least 2 samples");
}
} // namespace
