// The medium and the calibration as parts of a pipeline. test/cli has their accuracy against independent data.
#include "Support.h"
#include "itkCalibrationImageFilter.h"
#include "itkDefaultGridCalculator.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkIterativeReconstructionImageFilter.h"
#include "itkPhotoacousticBackProjectionImageFilter.h"
#include "itkStreamingImageFilter.h"
#include "itkWaveDataAdjointImageFilter.h"
#include "itkWaveDataSimulationImageFilter.h"

namespace
{
using namespace test;

/** Speeds within 8 % of the water's, at random, on a coarse and turned grid; and loss within an ellipse. */
template <unsigned int VDimension>
itk::AcousticMedium::Pointer
RoughMedium()
{
  const auto speeds = Blank<VDimension>(7, 0.2);
  Randomize(*speeds, 3);
  float * values = speeds->GetBufferPointer();
  std::transform(values, values + speeds->GetBufferedRegion().GetNumberOfPixels(), values, [](float x) {
    return 1000.0F + 80.0F * x;
  });
  auto direction = speeds->GetDirection();
  direction(0, 0) = direction(1, 1) = 0.96;
  direction(1, 0) = 0.28;
  direction(0, 1) = -0.28;
  speeds->SetDirection(direction);
  auto medium = itk::AcousticMedium::New();
  medium->SetSpeedMap(speeds.GetPointer());
  medium->SetBodyEllipse(0.1, 0.0, 0.7, 0.5, 20.0);
  medium->SetAttenuationCoefficient(1.5);
  medium->SetAttenuationPower(1.3);
  return medium;
}

template <unsigned int VDimension>
auto
SimulatorThrough(const Image<VDimension> *     image,
                 const itk::DetectorGeometry * geometry,
                 const itk::AcousticMedium *   medium)
{
  auto simulator = itk::WaveDataSimulationImageFilter<Image<VDimension>>::New();
  simulator->SetInput(image);
  simulator->SetGeometry(geometry);
  simulator->SetMedium(medium);
  simulator->SetSamplingRate(60.0);
  simulator->SetNumberOfSamples(150);
  return simulator;
}

/** The gap between the two sides of the adjoint identity, over their size for unrelated noise. */
template <unsigned int VDimension>
double
AdjointGap(Wave wave, const itk::TransducerModel * transducer)
{
  const std::size_t size = VDimension == 2 ? 45 : 19;
  const double      spacing = 1.2 / static_cast<double>(size);
  const auto        geometry = Surround(VDimension, 37);
  const auto        medium = RoughMedium<VDimension>();
  const auto        image = Blank<VDimension>(size, spacing);
  Randomize(*image, 1);
  const auto simulator = SimulatorThrough<VDimension>(image, geometry, medium);
  simulator->SetWaveModel(wave);
  simulator->SetTransducer(transducer);
  const std::vector<double> forward = Result(simulator);

  const Traces::Pointer traces = simulator->GetOutput();
  traces->DisconnectPipeline();
  Randomize(*traces, 2);
  const auto adjoint =
    Make<itk::WaveDataAdjointImageFilter<Traces, Image<VDimension>>>(traces, geometry, size, spacing, wave);
  adjoint->SetMedium(medium);
  adjoint->SetTransducer(transducer);
  const std::vector<double> data = Values(traces.GetPointer());
  const double typical = std::sqrt(Dot(forward, forward) * Dot(data, data) / static_cast<double>(data.size()));
  return std::abs(Dot(forward, data) - Dot(Result(adjoint), Values(image.GetPointer()))) / typical;
}

TEST(Medium, AdjointIsTheTransposeThroughAMapWithAttenuation)
{
  const auto transducer = itk::TransducerModel::New();
  transducer->SetCenterFrequency(8.0);
  transducer->SetFractionalBandwidth(1.0);
  transducer->SetWidth(0.05);
  EXPECT_LT(AdjointGap<2>(Wave::Cylindrical, nullptr), 5e-6);
  EXPECT_LT(AdjointGap<2>(Wave::Sheet, transducer), 5e-6);
  EXPECT_LT(AdjointGap<3>(Wave::Spherical, nullptr), 5e-6);
}

class MediumPipeline : public testing::Test
{
protected:
  using Galerkin = itk::GalerkinReconstructionImageFilter<Traces>;
  using Calibration = itk::CalibrationImageFilter<Traces>;

  MediumPipeline()
  {
    const auto phantom = itk::AnalyticPhantom::New();
    for (int n = 0; n < 12; ++n)
    {
      const double radius = 0.45 * std::sqrt((n + 0.5) / 12.0);
      phantom->AddGaussian(At(radius * std::cos(2.4 * n), radius * std::sin(2.4 * n)), 0.03, 1.0);
    }
    phantom->Draw(*truth);
    medium->SetBodyEllipse(0.0, 0.0, 0.6, 0.55);
    medium->SetTissueSpeed(1060.0);
    const auto simulator = SimulatorThrough<2>(truth, geometry, medium);
    simulator->Update();
    traces = simulator->GetOutput();
  }

  template <typename TFilter>
  [[nodiscard]] typename TFilter::Pointer
  Through(const itk::AcousticMedium * own) const
  {
    auto filter = Make<TFilter>(traces, geometry, 75, 0.017);
    filter->SetMedium(own);
    return filter;
  }

  itk::DetectorGeometry::Pointer geometry = Surround(2, 128);
  itk::AcousticMedium::Pointer   medium = itk::AcousticMedium::New();
  Image<2>::Pointer              truth = Blank<2>(75, 0.017);
  Traces::Pointer                traces;
};

TEST_F(MediumPipeline, ChangingItUpdatesTheImage)
{
  const auto filter = Through<Galerkin>(medium);
  int        runs = 0;
  filter->AddObserver(itk::StartEvent(), [&](const itk::EventObject &) { ++runs; });
  const std::vector<double> through = Result(filter);
  medium->SetTissueSpeed(1060.0);
  medium->SetBodyEllipse(0.0, 0.0, 0.6, 0.55);
  filter->Update();
  EXPECT_EQ(runs, 1);

  medium->SetTissueSpeed(1000.0); // a medium of water is none, to the bit
  const std::vector<double> inWater = Result(filter);
  EXPECT_EQ(inWater, Result(Through<Galerkin>(nullptr)));
  EXPECT_GT(RelativeError(inWater, through), 0.3);
}

TEST_F(MediumPipeline, StreamedBlocksAndAnyThreadsGiveTheSameImage)
{
  using Filter = itk::PhotoacousticBackProjectionImageFilter<Traces>;
  const auto whole = Through<Filter>(medium);
  whole->SetFNumber(0.6);
  whole->SetNumberOfWorkUnits(1);
  const std::vector<double> expected = Result(whole);

  const auto parts = Through<Filter>(medium);
  parts->SetFNumber(0.6);
  parts->SetNumberOfWorkUnits(3);
  EXPECT_EQ(Result(parts), expected);
  const auto streamer = itk::StreamingImageFilter<Image<2>, Image<2>>::New();
  parts->Modified();
  streamer->SetInput(parts->GetOutput());
  streamer->SetNumberOfStreamDivisions(7);
  EXPECT_LT(RelativeError(Result(streamer), expected), 2e-6);
}

TEST_F(MediumPipeline, CalibrationGivesWhatReconstructionTakes)
{
  const auto body = itk::AcousticMedium::New();
  body->SetBodyEllipse(0.0, 0.0, 0.6, 0.55);
  const auto calibration = Through<Calibration>(body);
  calibration->FindTissueSpeedOn();
  const std::vector<double> speeds = Result(calibration);
  const double              found = calibration->GetCalibratedMedium()->GetTissueSpeed();
  EXPECT_LT(std::abs(found - 1060.0), 2.0);
  EXPECT_GT(calibration->GetConfidence(), 0.8);
  EXPECT_TRUE(calibration->GetWarnings().empty());
  EXPECT_EQ(body->GetTissueSpeed(), 0.0);
  EXPECT_FLOAT_EQ(speeds.front(), 1000.0);
  EXPECT_FLOAT_EQ(speeds[speeds.size() / 2], found);

  const auto galerkin = Through<Galerkin>(calibration->GetCalibratedMedium());
  galerkin->SetGeometry(calibration->GetCalibratedGeometry());
  EXPECT_LT(RelativeError(Result(galerkin), Values(truth.GetPointer())), 0.05);
}

TEST_F(MediumPipeline, CalibrationReportsProgressAbortsAndIgnoresTheThreads)
{
  const auto filter = Through<Calibration>(nullptr);
  filter->FindSpeedMapOn();
  filter->SetNumberOfWorkUnits(3);
  std::vector<float> progress;
  bool               abort = true;
  filter->AddObserver(itk::ProgressEvent(), [&](const itk::EventObject &) {
    progress.push_back(filter->GetProgress());
    filter->SetAbortGenerateData(abort && progress.back() > 0.5F);
  });
  EXPECT_THROW(filter->Update(), itk::ProcessAborted);
  EXPECT_EQ(filter->GetCalibratedMedium(), nullptr);
  EXPECT_LT(progress.back(), 0.8F);

  abort = false;
  progress.clear();
  const auto other = Through<Calibration>(nullptr);
  other->FindSpeedMapOn();
  other->SetNumberOfWorkUnits(1);
  EXPECT_EQ(Result(filter), Result(other));
  EXPECT_TRUE(filter->GetCalibratedMedium()->HasSpeedMap());
  EXPECT_GT(progress.size(), 10U);
  EXPECT_TRUE(std::is_sorted(progress.begin(), progress.end()));
}

TEST_F(MediumPipeline, RefusesWhatCannotBeMeant)
{
  EXPECT_REFUSED(Through<Calibration>(nullptr)->Update(), "nothing to find");
  EXPECT_REFUSED(medium->SetBodyMask(Blank<2>(5, 0.1).GetPointer()), "mask is empty");
  EXPECT_REFUSED(medium->SetSpeedMap(Image<2>::New().GetPointer()), "no pixels");
  EXPECT_REFUSED(medium->SetBodyEllipse(0.0, 0.0, 0.5, -1.0), "semi-axis");
  EXPECT_REFUSED(medium->SetBodyBeyond(-1.0), "thickness");
  const auto iterative = Through<itk::IterativeReconstructionImageFilter<Traces>>(medium);
  iterative->SetFNumber(1.0);
  EXPECT_REFUSED(iterative->Update(), "no f-number");
  medium->RemoveBody();
  EXPECT_REFUSED(Through<Galerkin>(medium)->Update(), "needs a body");
  EXPECT_REFUSED(Through<Galerkin>(RoughMedium<3>())->Update(), "is 3D");
}

TEST(Medium, DefaultGridReachesAsFarAsTheRecordingHears)
{
  // For 10 us: 2 mm of water at 1.4 mm/us, and then tissue at 1.7.
  const auto geometry = itk::DetectorGeometry::New();
  geometry->SetLine(0.3, 128);
  geometry->SetSoundSpeed(1400.0);
  const auto medium = itk::AcousticMedium::New();
  medium->SetBodyBeyond(2.0);
  medium->SetTissueSpeed(1700.0);
  const auto traces = Traces::New();
  traces->SetRegions(Traces::SizeType{ { 400, 128 } });
  traces->SetSpacing(std::array{ 0.025, 1.0 }.data());
  const auto calculator = itk::DefaultGridCalculator::New();
  calculator->SetGeometry(geometry);
  calculator->SetWaveData(traces);
  calculator->SetMedium(medium);
  const auto grid = Image<2>::New();
  calculator->CopyGridTo(grid);
  const double depth =
    grid->GetOrigin()[1] + grid->GetSpacing()[1] * static_cast<double>(grid->GetLargestPossibleRegion().GetSize(1) - 1);
  EXPECT_NEAR(depth, 2.0 + 1.7 * (10.0 - 2.0 / 1.4), grid->GetSpacing()[1]);
}
} // namespace
