// The classes around a reconstruction: the default grid, the plane, the advice, noise, phantoms and the metrics.
#include "Support.h"
#include "itkDefaultGridCalculator.h"
#include "itkDetectorLayout.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkImageSimilarityCalculator.h"
#include "itkPhantomWaveDataSource.h"
#include "itkScanAdvisor.h"
#include "itkVesselPhantom.h"
#include "itkWaveDataNoiseImageFilter.h"

namespace
{
using namespace test;
using Concern = itk::PhotoacousticEnums::Concern;

/** Wave data without samples. */
Traces::Pointer
BlankRecording(double rate, std::size_t samples, std::size_t detectors)
{
  auto traces = Traces::New();
  traces->SetRegions(Traces::SizeType{ { samples, detectors } });
  traces->SetSpacing(std::array{ 1.0 / rate, 1.0 }.data());
  return traces;
}

TEST(DefaultGrid, ShowsWhatEveryDetectorHears)
{
  // Sound travels 0.02 mm in a sample, and 1.59 mm in all: 0.59 mm beyond the centre.
  const auto calculator = itk::DefaultGridCalculator::New();
  calculator->SetGeometry(Surround(2, 64));
  calculator->SetWaveData(BlankRecording(50.0, 80, 64));
  const auto grid = Image<2>::New();
  calculator->CopyGridTo(grid);
  EXPECT_EQ(grid->GetLargestPossibleRegion().GetSize(), itk::Size<2>::Filled(60));
  EXPECT_NEAR(grid->GetSpacing()[1], 0.02, 1e-15);
  EXPECT_NEAR(grid->GetOrigin()[0], -0.59, 1e-15);

  calculator->SetSize({ { 11, 21, 0 } });
  calculator->SetCenter(At(0.1, 0.0));
  calculator->CopyGridTo(grid);
  EXPECT_NEAR(grid->GetSpacing()[0], 0.118, 1e-15);
  EXPECT_NEAR(grid->GetOrigin()[0], -0.49, 1e-15);

  calculator->SetGeometry(Surround(3, 64));
  EXPECT_REFUSED(calculator->CopyGridTo(Image<3>::New()), "no points along axis 2");
  EXPECT_REFUSED(itk::DefaultGridCalculator::New()->CopyGridTo(grid), "needs both");
}

TEST(DefaultGrid, ServesAFilterWithoutASize)
{
  const auto geometry = Surround(2, 128);
  geometry->SetFieldOfView({ -0.5, 0.7, -0.4, 0.4 });
  const auto filter = itk::GalerkinReconstructionImageFilter<Traces>::New();
  filter->SetInput(Gaussians(2)->ComputeWaveData(geometry, { 50.0, 130 }));
  filter->SetGeometry(geometry);
  const std::vector<double> image = Result(filter);
  EXPECT_EQ(filter->GetOutput()->GetLargestPossibleRegion().GetSize(), (itk::Size<2>{ { 61, 41 } }));
  EXPECT_NEAR(filter->GetOutput()->GetOrigin()[0], -0.5, 1e-15);
  EXPECT_LT(RelativeError(image, Truth(Gaussians(2).GetPointer(), filter->GetOutput())), 5e-4);

  filter->SetOutputSpacing(0.1);
  filter->SetOutputCenter(std::array{ 0.0, 0.0 }.data());
  EXPECT_EQ(Result(filter).size(), 13U * 9U);
  EXPECT_NEAR(filter->GetOutput()->GetOrigin()[0], -0.6, 1e-15);
}

TEST(DetectorLayout, FindsThePlaneOrTheVolume)
{
  std::vector<Point> line;
  std::vector<Point> raster;
  for (int n = 0; n < 36; ++n)
  {
    line.push_back(At(n, 0, 5));
    raster.push_back(At(n % 6, std::floor(n / 6.0)));
  }
  const auto layout = itk::DetectorLayout::New();
  layout->SetPositions(line);
  layout->SetFieldOfView({ 0, 35, 0, 0, 5, 25 });
  EXPECT_EQ(layout->GetPlaneName(), "x-z");
  EXPECT_EQ(layout->MakeGeometry()->GetPosition(3), At(3, 5));
  EXPECT_EQ(layout->MakeGeometry()->GetFieldOfView(), (std::vector<double>{ 0, 35, 5, 25 }));

  layout->SetPositions(raster);
  layout->SetFieldOfView({ 0, 5, 0, 5, 1, 4 });
  EXPECT_EQ(layout->MakeGeometry()->GetDimension(), 3U);
  EXPECT_EQ(layout->MakeGeometry(2)->GetDimension(), 2U);
  raster[7][2] = 3.0;
  layout->SetPositions(raster);
  EXPECT_REFUSED(layout->MakeGeometry(2), "one plane");
}

TEST(ScanAdvisor, GivesItsRemarksAsData)
{
  const auto geometry = Surround(2, 200);
  const auto advisor = itk::ScanAdvisor::New();
  advisor->SetGeometry(geometry);
  advisor->SetWaveData(BlankRecording(50.0, 130, 200));
  advisor->SetReferenceImage(Blank<2>(50, 0.02));
  const auto concerns = [&] {
    advisor->Compute();
    std::vector<Concern> found;
    for (itk::SizeValueType n = 0; n < advisor->GetNumberOfRemarks(); ++n)
    {
      found.push_back(advisor->GetConcern(n));
    }
    return found;
  };
  EXPECT_EQ(concerns(), std::vector<Concern>());

  geometry->SetArc(1.0, 10, 0.0, 18.0);
  EXPECT_EQ(concerns(), (std::vector{ Concern::LimitedView, Concern::SparseDetectors }));
  EXPECT_EQ(advisor->GetText(0), "the detectors cover 50 % of all directions");

  geometry->SetRing(1.0, 200);
  advisor->SetWaveData(BlankRecording(50.0, 30, 200));
  EXPECT_EQ(concerns(), (std::vector{ Concern::SwappedAxes, Concern::FaintCenter }));

  geometry->SetSoundSpeed(1.5);
  EXPECT_EQ(concerns().front(), Concern::SoundSpeedUnit);
  EXPECT_EQ(advisor->GetSeverity(0), itk::PhotoacousticEnums::Severity::Error);
  EXPECT_EQ(advisor->GetSuggestion(0), 1500.0);
  EXPECT_REFUSED(advisor->GetText(9), "no remark 9");
}

TEST(Noise, IsWhiteSeededAndHasItsRatio)
{
  const auto clean = Gaussians(2)->ComputeWaveData(Surround(2, 200), { 60.0, 150 });
  const auto filter = itk::WaveDataNoiseImageFilter<Traces>::New();
  filter->SetInput(clean);
  filter->SetNoiseRatio(0.3);
  std::vector<double> noise = Result(filter);
  EXPECT_NEAR(RelativeError(noise, Values(clean.GetPointer())), 0.3, 1e-7);
  filter->SetSeed(1);
  EXPECT_GT(RelativeError(Result(filter), noise), 0.3);

  std::transform(noise.begin(), noise.end(), clean->GetBufferPointer(), noise.begin(), std::minus<>());
  const double neighbours = std::inner_product(noise.begin() + 1, noise.end(), noise.begin(), 0.0);
  EXPECT_LT(std::abs(neighbours) / Dot(noise, noise), 3.0 / std::sqrt(noise.size())); // three standard deviations
  filter->SetNoiseRatio(-1.0);
  EXPECT_REFUSED(filter->Update(), "from 0 up");
}

TEST(Similarity, MatchesClosedForms)
{
  const auto reference = Blank<2>(20, 1.0);
  const auto image = Blank<2>(20, 1.0);
  for (std::size_t n = 0; n < 400; ++n)
  {
    reference->GetBufferPointer()[n] = n % 2 == 0 ? 1.0F : -1.0F;
    image->GetBufferPointer()[n] = 0.5F * reference->GetBufferPointer()[n];
  }
  const auto calculator = itk::ImageSimilarityCalculator<Image<2>>::New();
  calculator->SetImage(image);
  calculator->SetReferenceImage(reference);
  calculator->Compute();
  EXPECT_NEAR(calculator->GetRelativeError(), 0.5, 1e-14);
  EXPECT_NEAR(calculator->GetPeakSignalToNoiseRatio(), 20.0 * std::log10(4.0), 1e-12);
  EXPECT_NEAR(calculator->GetCorrelation(), 1.0, 1e-13);
  EXPECT_TRUE(calculator->GetGridsAgree());

  // Each window has the mean 1/7 or -1/7, and so the sample variance 1.
  const double luminance = (1.0 / 49 + 0.0004) / (1.25 / 49 + 0.0004);
  EXPECT_NEAR(calculator->GetStructuralSimilarity(), luminance * (1.0 + 0.0036) / (1.25 + 0.0036), 1e-13);

  image->SetSpacing(1.1);
  calculator->Compute();
  EXPECT_FALSE(calculator->GetGridsAgree());
  calculator->SetImage(Blank<2>(19, 1.0));
  EXPECT_REFUSED(calculator->Compute(), "19 x 19");
}

TEST(Phantoms, ASourceFollowsItsPhantom)
{
  const auto phantom = itk::AnalyticPhantom::New();
  phantom->AddBall(At(0, 0, 0), 0.3, 2.0);
  const auto source = itk::PhantomWaveDataSource::New();
  source->SetPhantom(phantom);
  source->SetGeometry(Surround(3, 4));
  source->SetSamplingRate(10.0);
  source->SetNumberOfSamples(20);
  EXPECT_NEAR(Result(source)[8], 0.2, 1e-7); // amplitude (r - t) / 2r
  phantom->AddBall(At(0, 0, 0), 0.3, 1.0);
  EXPECT_NEAR(Result(source)[8], 0.3, 1e-7);
}

TEST(Phantoms, VesselsScaleWithTheirBall)
{
  const auto vessels = itk::VesselPhantom::New();
  const auto small = Blank<2>(64, 1.0 / 32);
  vessels->Draw(*small);
  const auto large = Blank<2>(64, 0.25);
  vessels->SetRadius(8.0);
  vessels->Draw(*large);
  const std::vector<double> values = Values(small.GetPointer());
  EXPECT_EQ(Values(large.GetPointer()), values);
  EXPECT_EQ(*std::max_element(values.begin(), values.end()), 1.0);
}
} // namespace
