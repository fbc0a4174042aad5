// The Fourier projector gives the images and the waves of the radial sums, and those of closed forms.
#include "Recording.h"
#include "itkLinearBasis.h"
#include "itkStackReconstructionImageFilter.h"
#include "itkWaveDataSimulationImageFilter.h"

namespace
{
using namespace test;
using Projector = itk::PhotoacousticEnums::Projector;

const exact::Sources Spots{ { { 2, 6 }, 0.4 }, { { -4, 12 }, 0.5 } };
const exact::Sources Balls{ { { 1, -0.5, 2 }, 0.25 }, { { -1, 1, 4 }, 0.3 } };

Recording
LineScan(Wave wave = Wave::Sheet)
{
  return Recording{ exact::Raster(64, 0.3), wave, 20.0, 1500.0 }.Hearing(Spots, 400);
}

Recording
RasterScan()
{
  return Recording{ exact::Raster(32, 0.2, 28, 0.25), Wave::Spherical, 20.0, 1500.0 }.Hearing(Balls, 110);
}

Image<2>::Pointer
SliceBeforeTheLine()
{
  return GridAbout<2>({ 100, 90 }, { 0.17 }, { 0, 9 });
}

/** Turns the detectors from x towards another axis, moves them along that, and rounds them as a table would. */
Recording
Tilted(Recording recording, std::size_t axis, double shift = 0.0)
{
  for (exact::Place & place : recording.detectors)
  {
    place[axis] = 1e-4 * std::round(1e4 * (place[0] * std::sin(0.4) + shift));
    place[0] = 1e-4 * std::round(1e4 * place[0] * std::cos(0.4));
  }
  return recording;
}

/** Between the projectors' images. They are the output of `last`, which is the filter itself or its stack. */
template <typename TFilter, typename TLast>
double
Disagreement(const TFilter & filter, const TLast & last)
{
  filter->SetProjector(Projector::Radial);
  const Pixels radial = Result(last);
  EXPECT_EQ(filter->GetUsedProjector(), Projector::Radial);
  filter->SetProjector(Projector::Fourier);
  const Pixels fourier = Result(last);
  EXPECT_EQ(filter->GetUsedProjector(), Projector::Fourier);
  return RelativeError(fourier, radial);
}

template <typename TFilter>
double
Disagreement(const TFilter & filter)
{
  return Disagreement(filter, filter);
}

class Projectors : public testing::TestWithParam<Method>
{};
INSTANTIATE_TEST_SUITE_P(Fourier,
                         Projectors,
                         testing::Values(Method::Galerkin, Method::BackProjection),
                         testing::PrintToStringParamName());

TEST_P(Projectors, AgreeOnALine)
{
  const auto flat = Reconstruct(LineScan(Wave::Cylindrical).Prepare(), SliceBeforeTheLine(), GetParam());
  EXPECT_LT(Disagreement(flat), 3e-4);
  if (GetParam() == Method::Galerkin)
  {
    dynamic_cast<itk::GalerkinReconstructionImageFilter<Traces> &>(*flat).TailCompletionOff();
  }
  else
  {
    dynamic_cast<itk::PhotoacousticBackProjectionImageFilter<Traces> &>(*flat).TailCompletionOff();
  }
  EXPECT_LT(Disagreement(flat), 3e-4);

  const auto sheet = Reconstruct(LineScan().Prepare(), SliceBeforeTheLine(), GetParam());
  EXPECT_LT(Disagreement(sheet), 3e-4);
  const auto transducer = itk::TransducerModel::New();
  transducer->SetCenterFrequency(1.0);
  transducer->SetFractionalBandwidth(3.0);
  sheet->SetTransducer(transducer);
  EXPECT_LT(Disagreement(sheet), 3e-4);
}

TEST_P(Projectors, AgreeOnARasterWithAnyGrid)
{
  const auto preparation = RasterScan().Prepare();
  for (const auto & grid : { GridAbout<3>({ 30, 27, 25 }, { 0.2 }, { 0.03, 0, 3 }),
                             GridAbout<3>({ 30, 27, 25 }, { 0.137 }, { 0.5, 0, 3 }), // no period holds it and the pitch
                             GridAbout<3>({ 30, 27, 25 }, { 0.2 }, { 0, 0, -3 }),
                             GridAbout<3>({ 30, 27, 1 }, { 0.15 }, { 0, 0, 2 }),
                             GridAbout<3>({ 20, 20, 40 }, { 0.2, 0.2, 0.1 }, { 2, 0, 3 }) })
  {
    EXPECT_LT(Disagreement(Reconstruct(preparation, grid, GetParam())), GetParam() == Method::Galerkin ? 8e-3 : 2e-3)
      << grid->GetOrigin();
  }
}

TEST(Fourier, ARasterInAnyOrderWithChannelsMissing)
{
  const Recording ordered = RasterScan();
  Recording       upright = ordered.With({});
  upright.detectors.clear();
  for (std::size_t n = 0; n + 20 < ordered.traces.size(); ++n)
  {
    const std::size_t d = (333 * n + 100) % ordered.traces.size();
    upright.detectors.push_back({ 0.0, ordered.detectors[d][0], ordered.detectors[d][1] });
    upright.traces.push_back(ordered.traces[d]);
  }
  const auto preparation = upright.Prepare();
  preparation->SetSkippedDetectors({ 0, 1, 5, 6, 7, 8, 9 });
  EXPECT_LT(Disagreement(Reconstruct(preparation, GridAbout<3>({ 25, 30, 27 }, { 0.2 }, { 3, 0, 0 }))), 1e-2);
}

TEST(Fourier, ArraysThatAreTurnedAgainstTheGrid)
{
  const auto slice = GridAbout<2>({ 100, 100 }, { 0.17 }, { -3, 9 });
  EXPECT_LT(Disagreement(Reconstruct(Tilted(LineScan(), 1).Prepare(), slice)), 3e-3);
  const auto volume = GridAbout<3>({ 24, 24, 24 }, { 0.2 }, { -1, 0, 3 });
  EXPECT_LT(Disagreement(Reconstruct(Tilted(RasterScan(), 2).Prepare(), volume)), 3e-2);
}

TEST(Fourier, AStackALateStartAndAnotherBasis)
{
  const Recording late = LineScan().Part(40, 400);
  const auto      frames = GridAbout<3>({ 360, 64, 5 }, { 1.0 / late.rate, 1.0, 1.0 });
  frames->SetOrigin(std::array{ late.start, 0.0, 0.0 }.data());
  const Pixels one = Values(late.WaveData().GetPointer());
  for (std::size_t n = 0; n < 5 * one.size(); ++n)
  {
    const std::size_t frame = n / one.size();
    frames->GetBufferPointer()[n] = static_cast<float>(static_cast<double>(frame + 1) * one[n % one.size()]);
  }
  const auto filter = itk::GalerkinReconstructionImageFilter<Traces>::New();
  Connect(late.Prepare(), *filter, SliceBeforeTheLine());
  filter->SetBasis(itk::LinearBasis::New());
  const auto stack = itk::StackReconstructionImageFilter<Image<3>>::New();
  stack->SetInput(frames);
  stack->SetReconstruction(filter);
  EXPECT_LT(Disagreement(filter, stack), 3e-4);
}

TEST(Fourier, TheIterativeMethod)
{
  const auto regularization = itk::Regularization::New();
  regularization->TotalVariationOn();
  regularization->SetTotalVariationStrength(0.002);
  regularization->NonnegativeOn();
  const auto filter = Reconstruct(LineScan().Prepare(), SliceBeforeTheLine(), Method::Iterative);
  filter->SetRegularization(regularization);
  filter->SetMaximumNumberOfIterations(8);
  EXPECT_LT(Disagreement(filter), 1e-2);
}

/** Of the waves that the Fourier projector makes of an image, against the exact ones. */
template <unsigned int VDimension>
double
ErrorOfWaves(const Recording & truth, const Image<VDimension> * image)
{
  const auto simulator = itk::WaveDataSimulationImageFilter<Image<VDimension>>::New();
  simulator->SetInput(image);
  simulator->SetGeometry(truth.Geometry());
  simulator->SetWaveModel(truth.wave);
  simulator->SetSamplingRate(truth.rate);
  simulator->SetNumberOfSamples(truth.traces[0].size());
  simulator->SetProjector(Projector::Fourier);
  const Pixels waves = Result(simulator);
  EXPECT_EQ(simulator->GetUsedProjector(), Projector::Fourier);
  return RelativeError(waves, Values(truth.WaveData().GetPointer()));
}

TEST(Fourier, TheWavesOfASlice)
{
  const auto image = SliceBeforeTheLine();
  Draw(Spots, image);
  for (const Wave wave : { Wave::Cylindrical, Wave::Sheet })
  {
    EXPECT_LT(ErrorOfWaves<2>(LineScan(wave), image), 1e-3) << wave;
    EXPECT_LT(ErrorOfWaves<2>(Tilted(LineScan(wave), 1, -3.0).Hearing(Spots, 400), image), 1e-3) << wave;
  }
}

TEST(Fourier, TheWavesOfAVolume)
{
  const auto image = GridAbout<3>({ 50, 46, 44 }, { 0.12 }, { 0, 0, 3 });
  Draw(Balls, image);
  EXPECT_LT(ErrorOfWaves<3>(RasterScan(), image), 1e-3);
}

TEST(Fourier, TheChoiceFollowsTheSizeAndNotTheThreads)
{
  for (const auto & [side, expected] : { std::pair{ 6U, Projector::Radial }, { 48U, Projector::Fourier } })
  {
    const Recording noise{
      exact::Raster(side, 0.15, side, 0.15), Wave::Spherical, 20.0, 1500.0, exact::WhiteNoise(side * side, 100, 0)
    };
    std::vector<Pixels> images;
    for (const unsigned int threads : { 1U, 2U })
    {
      const auto filter =
        Reconstruct(noise.Prepare(), GridAbout<3>({ side, side, side }, { 0.15 }, { 0, 0, 0.08 * side }));
      filter->SetNumberOfWorkUnits(threads);
      images.push_back(Result(filter));
      EXPECT_EQ(filter->GetUsedProjector(), expected);
    }
    EXPECT_EQ(images[0], images[1]);
  }
}

TEST(Fourier, SaysWhereItCannotServeAndIsNotChosenThere)
{
  const auto filterOf = [](const Recording & recording) {
    return Reconstruct(recording.Prepare(), GridAbout<2>({ 400, 400 }, { 0.03 }, { 0, 7 }));
  };
  const auto expectRadial = [](const Reconstruction<2>::Pointer & filter, const char * reason) {
    filter->Update();
    EXPECT_EQ(filter->GetUsedProjector(), Projector::Radial) << reason;
    filter->SetProjector(Projector::Fourier);
    EXPECT_REFUSED(filter->Update(), "Fourier");
    EXPECT_REFUSED(filter->Update(), reason);
  };

  Recording ring = LineScan();
  ring.detectors = exact::Ring(64, 12.0);
  expectRadial(filterOf(ring), "not evenly spaced");

  Recording             rough = LineScan();
  const exact::Sinogram errors = exact::WhiteNoise(64, 2, 0);
  for (std::size_t d = 0; d < 64; ++d)
  {
    rough.detectors[d][0] += 0.02 * errors[d][0];
    rough.detectors[d][1] += 0.02 * errors[d][1];
  }
  expectRadial(filterOf(rough), "mm off");

  const auto medium = itk::AcousticMedium::New();
  medium->SetBodyBeyond(2.0);
  medium->SetTissueSpeed(1560.0);
  const auto layered = filterOf(LineScan());
  layered->SetMedium(medium);
  expectRadial(layered, "sound speed");

  const auto narrow = filterOf(LineScan());
  narrow->SetFNumber(1.0);
  expectRadial(narrow, "f-number");
}
} // namespace
