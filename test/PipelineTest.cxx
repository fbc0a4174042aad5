// What ITK's users rely on: physical space, modified times, threads, streaming, progress, abort and exceptions.
#include "Support.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkIterativeReconstructionImageFilter.h"
#include "itkKaiserBesselBasis.h"
#include "itkPhotoacousticBackProjectionImageFilter.h"
#include "itkPixelBasis.h"
#include "itkRegularizationImageFilter.h"
#include "itkStreamingImageFilter.h"
#include "itkWaveDataPreparationImageFilter.h"

namespace
{
using namespace test;
using Galerkin = itk::GalerkinReconstructionImageFilter<Traces>;
using BackProjection = itk::PhotoacousticBackProjectionImageFilter<Traces>;
using Iterative = itk::IterativeReconstructionImageFilter<Traces>;

/** The bound on each method's relative error for the Gaussians. */
template <typename TFilter>
constexpr double Bound = 1e-3;
template <>
constexpr double Bound<BackProjection> = 2e-5;
template <>
constexpr double Bound<Iterative> = 2e-3;

template <typename TFilter>
class Contract : public testing::Test
{
protected:
  using TracesType = typename TFilter::InputImageType;

  Contract()
  {
    const auto exact = Gaussians(2)->ComputeWaveData(geometry, { 60.0, 150 });
    traces->CopyInformation(exact);
    traces->SetRegions(exact->GetLargestPossibleRegion());
    traces->Allocate();
    std::copy_n(exact->GetBufferPointer(), 150 * 300, traces->GetBufferPointer());
    if constexpr (std::is_same_v<TFilter, Iterative>)
    {
      filter->SetTolerance(0.0);
      filter->SetTableRefinement(2);
    }
  }

  itk::DetectorGeometry::Pointer geometry = Surround(2, 300);
  typename TracesType::Pointer   traces = TracesType::New();
  typename TFilter::Pointer      filter = Make<TFilter>(traces, geometry, 70, 0.024);
};

using Filters =
  testing::Types<Galerkin, BackProjection, Iterative, itk::GalerkinReconstructionImageFilter<itk::Image<double, 2>>>;
TYPED_TEST_SUITE(Contract, Filters);

TYPED_TEST(Contract, WorksInPhysicalSpace)
{
  auto direction = this->filter->GetOutputDirection();
  direction(0, 0) = direction(1, 1) = std::cos(0.5);
  direction(0, 1) = -(direction(1, 0) = std::sin(0.5));
  this->filter->SetOutputDirection(direction);
  this->filter->SetOutputStartIndex({ { 5, -9 } });
  this->filter->SetOutputCenter(std::array{ 0.02, -0.03 }.data());
  // The same samples, numbered from elsewhere.
  this->traces->SetRegions({ { { 12, 7 } }, this->traces->GetBufferedRegion().GetSize() });
  this->traces->SetOrigin(std::array{ -0.2, 0.0 }.data());
  const std::vector<double> result = Result(this->filter);
  EXPECT_LT(RelativeError(result, Truth(Gaussians(2).GetPointer(), this->filter->GetOutput())), Bound<TypeParam>);
  EXPECT_EQ(this->filter->GetOutput()->GetDirection(), direction);
}

TYPED_TEST(Contract, ThreadsDoNotChangeTheImage)
{
  this->filter->SetNumberOfWorkUnits(1);
  const std::vector<double> alone = Result(this->filter);
  this->filter->GetMultiThreader()->SetMaximumNumberOfThreads(3);
  this->filter->SetNumberOfWorkUnits(3);
  EXPECT_EQ(Result(this->filter), alone);
}

TYPED_TEST(Contract, RecomputesExactlyWhenSomethingChanges)
{
  int runs = 0;
  this->filter->AddObserver(itk::StartEvent(), [&](const itk::EventObject &) { ++runs; });
  const std::vector<double> first = Result(this->filter);
  this->geometry->SetSoundSpeed(1000.0);
  this->filter->SetOutputSpacing(0.024);
  this->filter->Update();
  EXPECT_EQ(runs, 1);
  this->geometry->SetSoundSpeed(1050.0);
  EXPECT_GT(RelativeError(Result(this->filter), first), 0.05);
  this->geometry->SetSoundSpeed(1000.0);
  EXPECT_EQ(Result(this->filter), first);
  this->traces->FillBuffer(0);
  this->traces->Modified();
  EXPECT_EQ(Result(this->filter), std::vector<double>(first.size()));
}

TYPED_TEST(Contract, ReportsProgressAndAborts)
{
  std::vector<float> progress;
  bool               abort = true;
  this->filter->AddObserver(itk::ProgressEvent(), [&](const itk::EventObject &) {
    progress.push_back(this->filter->GetProgress());
    this->filter->SetAbortGenerateData(abort && progress.back() > 0.0F);
  });
  EXPECT_THROW(this->filter->Update(), itk::ProcessAborted);
  abort = false;
  progress.clear();
  const std::vector<double> result = Result(this->filter);
  EXPECT_LT(RelativeError(result, Truth(Gaussians(2).GetPointer(), this->filter->GetOutput())), Bound<TypeParam>);
  EXPECT_TRUE(std::any_of(progress.begin(), progress.end(), [](float p) { return p > 0.05F && p < 0.95F; }));
  EXPECT_EQ(progress.back(), 1.0F);
}

TYPED_TEST(Contract, RefusesBadInput)
{
  auto & filter = *this->filter;
  this->traces->SetPixel({ { 17, 3 } }, NAN);
  EXPECT_REFUSED(filter.Update(), "NaN at detector 3, sample 17");
  filter.SetOutputCenter(std::array{ 50.0, 0.0 }.data());
  EXPECT_REFUSED(filter.Update(), "cannot hear");
  filter.SetWaveModel(Wave::Spherical);
  EXPECT_REFUSED(filter.Update(), "wave model 3d");
  filter.SetWaveModel(Wave::Sheet);
  this->geometry->SetRing(1.0, 299);
  EXPECT_REFUSED(filter.Update(), "299 detectors");
  this->geometry->SetSoundSpeed(0.0);
  EXPECT_REFUSED(filter.Update(), "sound speed");
  EXPECT_THROW(TypeParam::New()->Update(), itk::ExceptionObject);
}

TEST(Pipeline, QuarterTurnOfTheGridTurnsTheImage)
{
  const auto geometry = Surround(2, 60);
  const auto phantom = itk::AnalyticPhantom::New();
  phantom->AddExample(At(0, 0), 1.0, 2);
  const auto filter = Make<Galerkin>(phantom->ComputeWaveData(geometry, { 60.0, 150 }), geometry, 51, 0.04);
  const std::vector<double> plain = Result(filter);
  auto                      direction = filter->GetOutputDirection();
  direction(0, 0) = direction(1, 1) = 0.0;
  direction(0, 1) = -(direction(1, 0) = 1.0);
  filter->SetOutputDirection(direction);
  std::vector<double> turned(plain.size());
  for (std::size_t n = 0; n < plain.size(); ++n)
  {
    turned[n] = plain[n % 51 * 51 + 50 - n / 51];
  }
  EXPECT_LT(RelativeError(Result(filter), turned), 4e-6);
}

TEST(Pipeline, TheLaterOfOriginAndCenterPlacesTheGrid)
{
  const auto geometry = Surround(2, 20);
  const auto filter = Make<Galerkin>(Gaussians(2)->ComputeWaveData(geometry, { 60.0, 150 }), geometry, 11, 0.1);
  filter->SetOutputOrigin(std::array{ -0.3, 0.1 }.data());
  filter->UpdateOutputInformation();
  EXPECT_NEAR(filter->GetOutput()->GetOrigin()[0], -0.3, 1e-15);
  EXPECT_NEAR(filter->GetOutputCenter()[1], 0.6, 1e-15);
  filter->SetOutputCenter(std::array{ 0.1, 0.0 }.data());
  filter->UpdateOutputInformation();
  EXPECT_NEAR(filter->GetOutput()->GetOrigin()[0], -0.4, 1e-15);
}

TEST(Pipeline, SourcesBeyondAnOblongGridLeaveItsEdgeClean)
{
  const auto geometry = Surround(2, 128);
  const auto filter = Make<Galerkin>(Gaussians(2)->ComputeWaveData(geometry, { 60.0, 150 }), geometry, 1, 1.0);
  filter->SetSize({ { 21, 9 } });
  filter->SetOutputSpacing(std::array{ 0.015, 0.027 }.data());
  for (const Solver solver : { Solver::Automatic, Solver::PreconditionedCG })
  {
    filter->SetSolver(solver);
    const std::vector<double> result = Result(filter);
    EXPECT_LT(RelativeError(result, Truth(Gaussians(2).GetPointer(), filter->GetOutput())), 3e-4) << solver;
  }
}

template <typename TPointer>
void
ExpectStreamedEqualsWhole(const TPointer & filter)
{
  const auto streamer = itk::StreamingImageFilter<Image<3>, Image<3>>::New();
  streamer->SetInput(filter->GetOutput());
  streamer->SetNumberOfStreamDivisions(3);
  const std::vector<double> streamed = Result(streamer);
  EXPECT_LT(filter->GetOutput()->GetBufferedRegion().GetNumberOfPixels(), streamed.size() / 2);
  EXPECT_LT(RelativeError(streamed, Result(filter)), 5e-7) << filter->GetNameOfClass();
}

TEST(Pipeline, VolumesStreamByBlock)
{
  const auto geometry = Surround(3, 100);
  const auto traces = Gaussians(3)->ComputeWaveData(geometry, { 30.0, 70 });
  ExpectStreamedEqualsWhole(
    Make<itk::PhotoacousticBackProjectionImageFilter<Traces, Image<3>>>(traces, geometry, 21, 0.07));
  const auto projector = Make<itk::GalerkinRightHandSideImageFilter<Traces, Image<3>>>(traces, geometry, 21, 0.07);
  projector->SetBasis(itk::PixelBasis::New());
  ExpectStreamedEqualsWhole(projector);
  projector->SetBasis(nullptr);
  const auto synthesis = itk::BasisSynthesisImageFilter<Image<3>>::New();
  synthesis->SetInput(projector->GetOutput());
  synthesis->SetSize({ { 9, 10, 24 } });
  synthesis->SetOutputSpacing(0.05);
  ExpectStreamedEqualsWhole(synthesis);
}

TEST(Pipeline, PreparationHandsOnTheGeometryOfWhatIsLeft)
{
  const auto geometry = Surround(2, 128);
  const auto exact = Gaussians(2)->ComputeWaveData(geometry, { 60.0, 150 });
  const auto raw = itk::Image<std::uint16_t, 2>::New();
  raw->CopyInformation(exact);
  raw->SetRegions(exact->GetLargestPossibleRegion());
  raw->Allocate();
  for (std::size_t n = 0; n < 150 * 128; ++n)
  {
    const std::size_t detector = n / 150;
    raw->GetBufferPointer()[n] =
      detector == 40 ? 7
                     : std::lround(30000.0 + 20.0 * static_cast<double>(detector) - 1e5 * exact->GetBufferPointer()[n]);
  }
  const auto preparation = itk::WaveDataPreparationImageFilter<itk::Image<std::uint16_t, 2>>::New();
  preparation->SetInput(raw);
  preparation->SetGeometry(geometry);
  preparation->InvertOn();
  const auto filter = Make<Galerkin>(preparation->GetOutput(), preparation->GetOutputGeometry(), 60, 0.025);
  filter->Update();
  EXPECT_EQ(preparation->GetDeadDetectors(), std::vector<itk::SizeValueType>{ 40 });
  preparation->SetSkippedDetectors(preparation->GetDeadDetectors());
  std::vector<double> result = Result(filter);
  std::transform(result.begin(), result.end(), result.begin(), [](double value) { return 1e-5 * value; });
  EXPECT_LT(RelativeError(result, Truth(Gaussians(2).GetPointer(), filter->GetOutput())),
            2e-3); // the gap itself costs 1.4e-3
}

TEST(Regularization, MatchesClosedFormsForAStepAndACosine)
{
  const auto image = Blank<3>(12, 1.0);
  const auto prior = itk::Regularization::New();
  const auto filter = itk::RegularizationImageFilter<Image<3>>::New();
  filter->SetInput(image);
  filter->SetRegularization(prior);
  filter->SetTolerance(1e-6);
  const auto expect = [&](const auto & input, const auto & output, double bound) {
    std::vector<double> expected;
    for (std::size_t n = 0; n < 1728; ++n)
    {
      const double z = std::floor(static_cast<double>(n) / 144.0);
      image->GetBufferPointer()[n] = static_cast<float>(input(z));
      expected.push_back(output(z));
    }
    EXPECT_LT(RelativeError(Result(filter), expected), bound);
  };
  // Total variation moves each side of a step by the strength over that side's length.
  prior->TotalVariationOn();
  prior->SetTotalVariationStrength(0.4);
  expect([](double z) { return z < 4 ? 1.0 : -1.0; }, [](double z) { return z < 4 ? 0.9 : -0.95; }, 5e-7);
  prior->NonnegativeOn();
  expect([](double z) { return z < 4 ? 1.0 : -1.0; }, [](double z) { return z < 4 ? 0.9 : 0.0; }, 2e-7);

  // A cosine is an eigenvector of the gradient's square.
  prior->TotalVariationOff();
  prior->NonnegativeOff();
  prior->TikhonovOn();
  prior->SetTikhonovStrength(2.0);
  const auto cosine = [](double z) { return std::cos(Pi * (z + 0.5) / 4.0); };
  expect(
    cosine, [&](double z) { return cosine(z) / (1.0 + 2.0 * (2.0 - 2.0 * std::cos(Pi / 4.0))); }, 4e-6);
}
} // namespace
