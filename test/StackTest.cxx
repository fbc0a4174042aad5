// Stacks of sinograms through the public filter: the images of single frames, whatever the layout and the streaming.
#include "Support.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkIterativeReconstructionImageFilter.h"
#include "itkKaiserBesselBasis.h"
#include "itkPhotoacousticBackProjectionImageFilter.h"
#include "itkStackReconstructionImageFilter.h"
#include "itkStreamingImageFilter.h"

namespace
{
using namespace test;
using Galerkin = itk::GalerkinReconstructionImageFilter<Traces>;
using Preparation = itk::WaveDataPreparationImageFilter<Traces>;
using Stack = itk::StackReconstructionImageFilter<Image<3>>;

constexpr std::size_t Samples = 150;

/** Each frame has a blob in a place of its own. */
Traces::Pointer
FrameOf(const itk::DetectorGeometry * geometry, std::size_t frame)
{
  const auto phantom = itk::AnalyticPhantom::New();
  phantom->AddGaussian(At(0.04 * static_cast<double>(frame) - 0.25, 0.1), 0.12, 1.0);
  return phantom->ComputeWaveData(
    geometry, { 60.0, Samples, 0.05, geometry->GetDimension() == 2 ? Wave::Sheet : Wave::Spherical });
}

template <typename TStack>
typename TStack::Pointer
StackOf(const itk::DetectorGeometry * geometry, typename TStack::SizeType size)
{
  size[0] = Samples;
  size[1] = geometry->GetNumberOfDetectors();
  auto stack = TStack::New();
  stack->SetRegions(size);
  stack->SetSpacing(std::array{ 1.0 / 60.0, 1.0, 30.0, 0.5 }.data());
  stack->SetOrigin(std::array{ 0.05, 0.0, 700.0, 2.0 }.data());
  stack->Allocate();
  const std::size_t length = size[0] * size[1];
  for (std::size_t frame = 0; frame * length < stack->GetBufferedRegion().GetNumberOfPixels(); ++frame)
  {
    std::copy_n(FrameOf(geometry, frame)->GetBufferPointer(), length, stack->GetBufferPointer() + frame * length);
  }
  return stack;
}

template <typename TPointer>
std::vector<double>
OneByOne(const TPointer & filter, std::size_t frames)
{
  std::vector<double> all;
  for (std::size_t frame = 0; frame < frames; ++frame)
  {
    filter->SetInput(FrameOf(filter->GetGeometry(), frame));
    const std::vector<double> image = Result(filter);
    all.insert(all.end(), image.begin(), image.end());
  }
  return all;
}

template <typename TFilter>
void
ExpectSameAsOneByOne(std::size_t size, std::size_t frames, std::size_t atOnce, double bound)
{
  const auto geometry = Surround(2, 260);
  const auto filter = Make<TFilter>(Traces::Pointer(), geometry, size, 1.5 / static_cast<double>(size), Wave::Sheet);
  const auto stack = Stack::New();
  stack->SetInput(StackOf<Image<3>>(geometry, { { 0, 0, frames } }));
  stack->SetReconstruction(filter);
  const std::vector<double> together = Result(stack);
  EXPECT_EQ(stack->GetNumberOfFramesAtOnce(), atOnce);
  EXPECT_LE(RelativeError(together, OneByOne(filter, frames)), bound) << filter->GetNameOfClass();
}

TEST(Stack, GivesTheImagesOfSingleFrames)
{
  // A whole bundle and a part of one; a whole bundle and two frames that go alone.
  ExpectSameAsOneByOne<Galerkin>(180, 13, 8, 2e-6);
  ExpectSameAsOneByOne<itk::PhotoacousticBackProjectionImageFilter<Traces>>(180, 10, 8, 1e-6);
  ExpectSameAsOneByOne<itk::IterativeReconstructionImageFilter<Traces>>(24, 2, 1, 0.0);
}

TEST(Stack, KeepsTwoFurtherAxesAroundVolumes)
{
  const auto geometry = Surround(3, 200);
  const auto filter =
    Make<itk::GalerkinReconstructionImageFilter<Traces, Image<3>>>(Traces::Pointer(), geometry, 12, 0.08);
  const auto stack = itk::StackReconstructionImageFilter<itk::Image<double, 4>, itk::Image<double, 5>>::New();
  stack->SetInput(StackOf<itk::Image<double, 4>>(geometry, { { 0, 0, 2, 3 } }));
  stack->SetReconstruction(filter);
  const std::vector<double> together = Result(stack);
  EXPECT_EQ(together, OneByOne(filter, 6));

  const auto & output = *stack->GetOutput();
  EXPECT_EQ(output.GetLargestPossibleRegion().GetSize(), (itk::Size<5>{ { 12, 12, 12, 2, 3 } }));
  EXPECT_EQ(output.GetSpacing(), (itk::Vector<double, 5>(std::array{ 0.08, 0.08, 0.08, 30.0, 0.5 }.data())));
  EXPECT_EQ(output.GetOrigin()[2], filter->GetOutput()->GetOrigin()[2]);
  EXPECT_EQ(output.GetOrigin()[3], 700.0);
}

class SmallStack : public testing::Test
{
protected:
  SmallStack()
  {
    preparation->SetGeometry(geometry);
    preparation->SetWaveModel(Wave::Sheet);
    preparation->SetSkippedDetectors({ 5 });
    stack->SetInput(traces);
    stack->SetPreparation(preparation);
    stack->SetReconstruction(galerkin);
    stack->AddObserver(itk::IterationEvent(),
                       [this](const itk::EventObject &) { done.push_back(stack->GetCurrentFrame()); });
  }

  itk::DetectorGeometry::Pointer geometry = Surround(2, 64);
  Image<3>::Pointer              traces = StackOf<Image<3>>(geometry, { { 0, 0, 4 } });
  Preparation::Pointer           preparation = Preparation::New();
  Galerkin::Pointer              galerkin =
    Make<Galerkin>(Traces::Pointer(), preparation->GetOutputGeometry(), 30, 0.04, Wave::Sheet);
  Stack::Pointer           stack = Stack::New();
  std::vector<std::size_t> done;
};

TEST_F(SmallStack, StreamsByFrame)
{
  const auto streamer = itk::StreamingImageFilter<Image<3>, Image<3>>::New();
  streamer->SetInput(stack->GetOutput());
  streamer->SetNumberOfStreamDivisions(4);
  const std::vector<double> streamed = Result(streamer);
  EXPECT_EQ(done, (std::vector<std::size_t>{ 0, 1, 2, 3 }));
  EXPECT_EQ(stack->GetOutput()->GetBufferedRegion().GetSize(2), 1U);
  EXPECT_EQ(streamed, Result(stack));
}

TEST_F(SmallStack, RecomputesExactlyWhenSomethingChanges)
{
  const std::vector<double> first = Result(stack);
  stack->Update();
  EXPECT_EQ(done.size(), 4U);

  geometry->SetSoundSpeed(1100.0);
  EXPECT_GT(RelativeError(Result(stack), first), 0.1);
  geometry->SetSoundSpeed(1000.0);
  EXPECT_EQ(Result(stack), first);
  preparation->InvertOn();
  EXPECT_DOUBLE_EQ(RelativeError(Result(stack), first), 2.0);
  galerkin->SetSize({ { 10, 11 } });
  EXPECT_EQ(Result(stack).size(), 440U);
  stack->Update();
  EXPECT_EQ(done.size(), 20U);
}

/** Counts how often the numerics ask for its values, which they do only while they plan. */
class CountingBasis : public itk::KaiserBesselBasis
{
public:
  using Pointer = itk::SmartPointer<CountingBasis>;
  itkFactorylessNewMacro(CountingBasis);

  double
  EvaluateOverlap(const VectorType & offset, unsigned int dimension) const override
  {
    ++calls;
    return KaiserBesselBasis::EvaluateOverlap(offset, dimension);
  }

  mutable std::atomic<int> calls{ 0 };
};

TEST_F(SmallStack, IsPlannedOnce)
{
  const auto basis = CountingBasis::New();
  const auto regularization = itk::Regularization::New();
  regularization->TikhonovOn();
  galerkin->SetBasis(basis);
  galerkin->SetRegularization(regularization);
  std::vector<int> calls;
  stack->AddObserver(itk::IterationEvent(), [&](const itk::EventObject &) { calls.push_back(basis->calls); });
  stack->Update();
  traces->Modified();
  stack->Update();
  EXPECT_GT(calls.front(), 0);
  EXPECT_EQ(calls, std::vector(8, calls.front()));
}

TEST_F(SmallStack, ReportsProgressAndAborts)
{
  std::vector<float> progress;
  bool               abort = true;
  stack->AddObserver(itk::ProgressEvent(), [&](const itk::EventObject &) {
    progress.push_back(stack->GetProgress());
    stack->SetAbortGenerateData(abort && progress.back() > 0.3F);
  });
  EXPECT_THROW(stack->Update(), itk::ProcessAborted);
  EXPECT_LT(done.size(), 3U);
  abort = false;
  progress.clear();
  done.clear();
  stack->Update();
  EXPECT_EQ(done.size(), 4U);
  EXPECT_TRUE(std::is_sorted(progress.begin(), progress.end()));
  EXPECT_NEAR(progress.back(), 1.0F, 1e-6F);
}

TEST_F(SmallStack, NamesWhatIsWrong)
{
  traces->SetPixel({ { 17, 3, 2 } }, NAN);
  EXPECT_REFUSED(stack->Update(), "In sinogram 2 of the stack: The wave data hold NaN at detector 3, sample 17");
  stack->SetPreparation(nullptr);
  EXPECT_REFUSED(stack->Update(), "63 detectors");
  galerkin->SetGeometry(geometry);
  EXPECT_REFUSED(stack->Update(), "In sinogram 2");
  stack->SetReconstruction(nullptr);
  EXPECT_REFUSED(stack->Update(), "SetReconstruction");
}
} // namespace
