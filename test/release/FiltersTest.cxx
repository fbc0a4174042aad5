// The first release's filters, through every public member. Results are held to the phantom, not to stored numbers.
#include "Release.h"
#include "itkBasisSynthesisImageFilter.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkGalerkinRightHandSideImageFilter.h"
#include "itkGramSolverImageFilter.h"
#include "itkIterativeReconstructionImageFilter.h"
#include "itkKaiserBesselBasis.h"
#include "itkLinearBasis.h"
#include "itkOutputGridImageFilter.h"
#include "itkPhotoacousticBackProjectionImageFilter.h"
#include "itkRegularizationImageFilter.h"
#include "itkSoundSpeedFocusImageFilter.h"
#include "itkWaveDataAdjointImageFilter.h"
#include "itkWaveDataPreparationImageFilter.h"
#include "itkWaveDataSimulationImageFilter.h"
#include "itkWaveDataToImageFilter.h"

#include <numeric>

namespace release
{
namespace
{
using Gridded = itk::OutputGridImageFilter<Image, Image>;
using Stop = Enums::StopReason;

static_assert(std::is_base_of_v<Plain, Gridded::Superclass> && std::is_base_of_v<Gridded, Inverse::Superclass>);
static_assert(Gridded::ImageDimension == 2 && std::is_same_v<Gridded::ReferenceImageType, itk::ImageBase<2>>);

/** Leaves the filter with its default rule. */
template <typename TPointer>
void
ExpectStopRule(const TPointer & filter)
{
  const double tolerance = filter->GetTolerance();
  EXPECT_GT(tolerance, 0.0);
  EXPECT_EQ(filter->GetStopReason(), Stop::NotRun);
  EXPECT_PROPERTY(filter, Tolerance, tolerance, 0.0);
  EXPECT_PROPERTY(filter, MaximumNumberOfIterations, 0U, 2U);
  unsigned int events = 0;
  const auto   tag = filter->AddObserver(itk::IterationEvent(), [&events](const itk::EventObject &) { ++events; });
  filter->Update();
  filter->RemoveObserver(tag);
  EXPECT_EQ(filter->GetStopReason(), Stop::IterationLimit);
  EXPECT_EQ(filter->GetElapsedIterations(), 2U);
  EXPECT_EQ(events, 2U);
  EXPECT_GT(filter->GetResidual(), 0.0);
  filter->SetTolerance(tolerance);
  filter->SetMaximumNumberOfIterations(0);
}

/** The corner of a larger grid lies outside the ring. */
template <typename TPointer>
void
ExpectMask(const TPointer & filter)
{
  EXPECT_FLAG(filter, MaskOutside, true);
  filter->SetSize({ { 44, 44 } });
  EXPECT_EQ(Result(filter).front(), 0.0);
  filter->MaskOutsideOff();
  EXPECT_NE(Result(filter).front(), 0.0);
}

template <typename TPointer>
void
ExpectTail(const TPointer & filter)
{
  EXPECT_FLAG(filter, TailCompletion, true);
  const Numbers completed = Result(filter);
  filter->TailCompletionOff();
  EXPECT_GT(Distance(Result(filter), completed), 1e-3);
  filter->TailCompletionOn();
}

TEST(Filters, ChooseTheirGrid)
{
  const auto owner =
    Connected<itk::PhotoacousticBackProjectionImageFilter<Image>>("PhotoacousticBackProjectionImageFilter");
  const Gridded::Pointer filter = owner.GetPointer();
  Gridded::DirectionType upright;
  upright.SetIdentity();
  const Gridded::DirectionType turned = upright * -1.0;
  EXPECT_PROPERTY(filter, Size, Gridded::SizeType::Filled(32), Gridded::SizeType::Filled(9));
  EXPECT_PROPERTY(filter, OutputSpacing, Gridded::SpacingType(0.04), Gridded::SpacingType(0.0625));
  EXPECT_PROPERTY(filter, OutputCenter, Gridded::PointType(0.0), Gridded::PointType(0.125));
  EXPECT_PROPERTY(filter, OutputOrigin, Gridded::PointType(-0.125), Gridded::PointType(0.25));
  EXPECT_EQ(filter->GetOutputCenter(), Gridded::PointType(0.5));
  EXPECT_PROPERTY(filter, OutputDirection, upright, turned);
  EXPECT_PROPERTY(filter, OutputStartIndex, Gridded::IndexType::Filled(0), Gridded::IndexType::Filled(1));
  filter->Update();
  const Image * image = filter->GetOutput();
  EXPECT_EQ(image->GetBufferedRegion(), Image::RegionType(filter->GetOutputStartIndex(), filter->GetSize()));
  EXPECT_EQ(image->GetDirection(), turned);
  EXPECT_LT(std::abs(image->GetPixel({ { 2, 5 } }) - Phantom()->Evaluate(At(0.125, -0.0625))), 1.5e-5);
  const auto truth = Truth(20, 0.03);
  EXPECT_PROPERTY(filter, ReferenceImage, nullptr, truth.GetPointer());
  EXPECT_LT(Distance(Result(filter), Values(truth)), 2e-5);
}

TEST(Filters, BackProjection)
{
  const auto filter =
    Connected<itk::PhotoacousticBackProjectionImageFilter<Image>>("PhotoacousticBackProjectionImageFilter");
  EXPECT_FLAG(filter, Antialiasing, true);
  const Numbers smooth = Result(filter);
  EXPECT_LT(Distance(smooth, Values(Truth())), 3e-5);
  ExpectTail(filter);
  filter->AntialiasingOff();
  EXPECT_NE(Result(filter), smooth);
  filter->SetInput(Traces(Enums::WaveModel::Sheet));
  EXPECT_PROPERTY(filter, WaveModel, Enums::WaveModel::Automatic, Enums::WaveModel::Sheet);
  EXPECT_PROPERTY(filter, TableRefinement, 0U, 2U);
  EXPECT_LT(Distance(Result(filter), Values(Truth())), 6e-5);
  ExpectMask(filter);
}

TEST(Filters, Galerkin)
{
  const auto filter = Connected<itk::GalerkinReconstructionImageFilter<Image>>("GalerkinReconstructionImageFilter");
  EXPECT_PROPERTY(filter, Solver, Enums::Solver::Automatic, Enums::Solver::PlainCG);
  ExpectStopRule(filter);
  filter->SetSolver(Enums::Solver::Automatic);
  EXPECT_LT(Distance(Result(filter), Values(Truth())), 2e-4);
  ExpectTail(filter);
  const auto linear = itk::LinearBasis::New();
  EXPECT_PROPERTY(filter, Basis, nullptr, linear.GetPointer());
  EXPECT_PROPERTY(filter, Lattice, Enums::Lattice::Box, Enums::Lattice::Supports);
  EXPECT_LT(Distance(Result(filter), Values(Truth())), 2e-2);
  filter->SetLattice(Enums::Lattice::Box);
  ExpectMask(filter);
}

TEST(Filters, GalerkinInVolumesOfDoubles)
{
  using Doubles = itk::Image<double, 3>;
  const auto sphere = Ring();
  sphere->SetSphere(1.0, 400);
  const auto filter = itk::GalerkinReconstructionImageFilter<Image, Doubles>::New();
  const auto truth = Truth<Doubles>(12, 0.06);
  filter->SetInput(Phantom()->ComputeWaveData(sphere, 50.0, 70));
  filter->SetGeometry(sphere);
  filter->SetReferenceImage(truth);
  EXPECT_LT(Distance(Result(filter), Values(truth)), 4e-3);
}

TEST(Filters, Stages)
{
  const auto products =
    Connected<itk::GalerkinRightHandSideImageFilter<Image, Image>>("GalerkinRightHandSideImageFilter");
  const auto solver = itk::GramSolverImageFilter<Image, Image>::New();
  const auto synthesis = itk::BasisSynthesisImageFilter<Image, Image>::New();
  ExpectClass<Plain>(solver, "GramSolverImageFilter");
  ExpectClass<Gridded>(synthesis, "BasisSynthesisImageFilter");
  ExpectTail(products);
  solver->SetInput(products->GetOutput());
  EXPECT_PROPERTY(solver, Geometry, nullptr, products->GetGeometry());
  EXPECT_PROPERTY(solver, Solver, Enums::Solver::PreconditionedCG, Enums::Solver::PlainCG);
  ExpectStopRule(solver);
  synthesis->SetInput(solver->GetOutput());
  synthesis->SetReferenceImage(Truth(40, 0.02));
  for (const auto method : { Enums::Solver::Automatic,
                             Enums::Solver::PreconditionedCG,
                             Enums::Solver::PlainCG,
                             Enums::Solver::Spectral,
                             Enums::Solver::Cholesky })
  {
    solver->SetSolver(method);
    EXPECT_LT(Distance(Result(synthesis), Values(Truth(40, 0.02))), 5e-3) << method;
  }
  EXPECT_EQ(solver->GetStopReason(), Stop::Direct);

  // Users store coefficients, so each stage's default basis is part of their meaning.
  const std::vector<Numbers> standard{ Result(products), Result(solver), Result(synthesis) };
  const auto                 basis = itk::KaiserBesselBasis::NewDefault(2);
  EXPECT_PROPERTY(products, Basis, nullptr, basis.GetPointer());
  EXPECT_PROPERTY(solver, Basis, nullptr, basis.GetPointer());
  EXPECT_PROPERTY(synthesis, Basis, nullptr, basis.GetPointer());
  EXPECT_EQ(Result(products), standard[0]);
  EXPECT_EQ(Result(solver), standard[1]);
  EXPECT_EQ(Result(synthesis), standard[2]);
  // The coefficients of a wide source are its values, times T / (2 pi spectrum(0)).
  EXPECT_LT(Distance(standard[1], Values(Truth()), 0.04 / (2.0 * Pi * basis->EvaluateSpectrum(0.0, 2))), 5e-2);

  EXPECT_PROPERTY(solver, Lattice, Enums::Lattice::Box, Enums::Lattice::Centers);
  products->SetSize({ { 44, 44 } });
  EXPECT_EQ(Result(solver).front(), 0.0);
}

TEST(Filters, SimulationAndItsTranspose)
{
  const auto forward = itk::WaveDataSimulationImageFilter<Image>::New();
  const auto adjoint = Connected<itk::WaveDataAdjointImageFilter<Image>>("WaveDataAdjointImageFilter");
  ExpectClass<Plain>(forward, "WaveDataSimulationImageFilter");
  forward->SetInput(Truth());
  EXPECT_PROPERTY(forward, Geometry, nullptr, adjoint->GetGeometry());
  EXPECT_PROPERTY(forward, SamplingRate, 0.0, 75.0);
  EXPECT_PROPERTY(forward, NumberOfSamples, 0U, 160U);
  EXPECT_LT(Distance(Result(forward), Values(Traces())), 3e-4);

  const auto transducer = itk::TransducerModel::New();
  transducer->SetCenterFrequency(3.0);
  transducer->SetFractionalBandwidth(0.8);
  transducer->SetWidth(0.2);
  EXPECT_PROPERTY(forward, Transducer, nullptr, transducer.GetPointer());
  EXPECT_PROPERTY(forward, StartTime, 0.0, 0.1);
  EXPECT_PROPERTY(forward, WaveModel, Enums::WaveModel::Automatic, Enums::WaveModel::Sheet);
  EXPECT_PROPERTY(forward, TableRefinement, 0U, 2U);
  const Image::Pointer exact =
    Phantom()->ComputeWaveData(Ring(), { 75.0, 160, 0.1, Enums::WaveModel::Sheet }, transducer);
  EXPECT_LT(Distance(Result(forward), Values(exact)), 8e-5);

  const auto basis = itk::KaiserBesselBasis::NewDefault(2);
  EXPECT_FLAG(forward, ImageIsCoefficients, false);
  forward->ImageIsCoefficientsOn();
  const Numbers heard = Result(forward);
  EXPECT_PROPERTY(forward, Basis, nullptr, basis.GetPointer());
  EXPECT_EQ(Result(forward), heard);

  adjoint->SetInput(exact);
  adjoint->SetWaveModel(Enums::WaveModel::Sheet);
  adjoint->SetTableRefinement(2);
  EXPECT_PROPERTY(adjoint, Transducer, nullptr, transducer.GetPointer());
  EXPECT_FLAG(adjoint, ImageIsCoefficients, false);
  adjoint->ImageIsCoefficientsOn();
  const Numbers back = Result(adjoint);
  EXPECT_PROPERTY(adjoint, Basis, nullptr, basis.GetPointer());
  EXPECT_EQ(Result(adjoint), back);
  const auto dot = [](const Numbers & a, const Numbers & b) {
    return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
  };
  EXPECT_FLOAT_EQ(dot(heard, Values(exact)), dot(back, Values(Truth())));
}

itk::Regularization::Pointer
Prior()
{
  auto prior = itk::Regularization::New();
  prior->TotalVariationOn();
  prior->TikhonovOn();
  prior->NonnegativeOn();
  prior->SetTotalVariationStrength(0.002);
  prior->SetTikhonovStrength(0.05);
  return prior;
}

/** The prior is felt, and its strengths are reported whether they were given or chosen. */
template <typename TPointer>
void
ExpectPrior(const TPointer & filter, itk::Regularization * prior)
{
  const Numbers image = Result(filter);
  EXPECT_LT(Distance(image, Values(Truth())), 2e-2);
  EXPECT_GT(Distance(image, Values(Truth())), 2e-3);
  EXPECT_GE(*std::min_element(image.begin(), image.end()), 0.0);
  EXPECT_DOUBLE_EQ(filter->GetUsedTotalVariationStrength(), 0.002);
  EXPECT_DOUBLE_EQ(filter->GetUsedTikhonovStrength(), 0.05);
  prior->SetTotalVariationStrength(itk::Regularization::Automatic);
  filter->Update();
  EXPECT_GE(filter->GetUsedTotalVariationStrength(), 0.0);
  EXPECT_NE(filter->GetUsedTotalVariationStrength(), 0.002);
}

TEST(Filters, Iterative)
{
  const auto filter = Connected<itk::IterativeReconstructionImageFilter<Image>>("IterativeReconstructionImageFilter");
  ExpectStopRule(filter);
  EXPECT_LT(Distance(Result(filter), Values(Truth())), 2e-2);
  const auto gain = itk::TransducerModel::New();
  const auto basis = itk::KaiserBesselBasis::NewDefault(2);
  const auto prior = Prior();
  gain->SetImpulseResponse({ 0.0, 2.0, 0.0 });
  EXPECT_PROPERTY(filter, Transducer, nullptr, gain.GetPointer());
  EXPECT_PROPERTY(filter, Basis, nullptr, basis.GetPointer());
  EXPECT_LT(Distance(Result(filter), Values(Truth()), 0.5), 2e-2);
  filter->SetTransducer(nullptr);
  EXPECT_PROPERTY(filter, Regularization, nullptr, prior.GetPointer());
  ExpectPrior(filter, prior);
  filter->SetRegularization(nullptr);
  ExpectMask(filter);
}

TEST(Filters, Regularization)
{
  const auto filter = itk::RegularizationImageFilter<Image>::New();
  const auto prior = Prior();
  const auto basis = itk::KaiserBesselBasis::NewDefault(2);
  const auto ring = Ring();
  ExpectClass<Plain>(filter, "RegularizationImageFilter");
  filter->SetInput(Truth());
  EXPECT_PROPERTY(filter, Regularization, nullptr, prior.GetPointer());
  EXPECT_PROPERTY(filter, Basis, nullptr, basis.GetPointer());
  ExpectStopRule(filter);
  ExpectPrior(filter, prior);
  const auto ones = Truth(44);
  ones->FillBuffer(1.0F);
  filter->SetInput(ones);
  EXPECT_GT(Result(filter).front(), 0.9);
  EXPECT_PROPERTY(filter, Geometry, nullptr, ring.GetPointer());
  EXPECT_EQ(Result(filter).front(), 0.0);
}

TEST(Filters, Focus)
{
  const auto filter = Connected<itk::SoundSpeedFocusImageFilter<Image>>("SoundSpeedFocusImageFilter");
  const auto discs = itk::AnalyticPhantom::New();
  discs->AddExample(At(0, 0), 0.8, 2);
  const auto ring = Ring(128);
  filter->SetInput(discs->ComputeWaveData(ring, 150.0, 320));
  ring->SetSoundSpeed(1400.0);
  filter->SetGeometry(ring);
  filter->SetSize({ { 96, 96 } });
  filter->SetOutputSpacing(0.014);
  EXPECT_PROPERTY(filter, MinimumSoundSpeed, 1350.0, 1420.0);
  EXPECT_PROPERTY(filter, MaximumSoundSpeed, 1700.0, 1650.0);
  const Numbers image = Result(filter);
  const auto    truth = Truth(96, 0.014);
  discs->Draw(*truth);
  EXPECT_LT(std::abs(filter->GetBestSoundSpeed() - 1500.0), 2.0);
  EXPECT_LT(Distance(image, Values(truth)), 0.17);
  EXPECT_EQ(ring->GetSoundSpeed(), 1400.0);
  const Numbers & speeds = filter->GetSoundSpeeds();
  const Numbers & sharpness = filter->GetSharpness();
  ASSERT_EQ(sharpness.size(), speeds.size());
  ASSERT_GT(speeds.size(), 2U);
  EXPECT_TRUE(std::is_sorted(speeds.begin(), speeds.end()));
  EXPECT_LT(std::abs(speeds[std::max_element(sharpness.begin(), sharpness.end()) - sharpness.begin()] - 1500.0), 2.0);
}

TEST(Filters, Preparation)
{
  using Raw = itk::Image<short, 2>;
  using Filter = itk::WaveDataPreparationImageFilter<Raw>;
  using List = Filter::DetectorListType;
  static_assert(std::is_same_v<List, std::vector<itk::SizeValueType>>);
  // A tone of 5 MHz on an offset. Channel 2 is dead, and channel 5 is clipped.
  const auto raw = Raw::New();
  raw->SetRegions(Raw::SizeType{ { 400, 8 } });
  raw->SetSpacing(Numbers{ 0.01, 1.0 }.data());
  raw->Allocate();
  for (int n = 0; n < 3200; ++n)
  {
    const double tone = 1000.0 * std::sin(Pi * n / 10.0) * std::exp(-std::pow((n % 400 - 200) / 40.0, 2));
    raw->GetBufferPointer()[n] = static_cast<short>(
      100 + std::lround(n / 400 == 2 ? 0.0 : (n / 400 == 5 ? std::clamp(tone, -300.0, 300.0) : tone)));
  }
  const auto filter = Filter::New();
  const auto ring = Ring(8);
  ExpectClass<itk::ImageToImageFilter<Raw, Image>>(filter, "WaveDataPreparationImageFilter");
  filter->SetInput(raw);
  EXPECT_PROPERTY(filter, Geometry, nullptr, ring.GetPointer());
  EXPECT_PROPERTY(filter, SkippedDetectors, List(), List{ 1 });
  EXPECT_PROPERTY(filter, WaveModel, Enums::WaveModel::Automatic, Enums::WaveModel::Sheet);
  EXPECT_PROPERTY(filter, Baseline, Enums::Baseline::Automatic, Enums::Baseline::Mean);
  const Numbers clean = Result(filter);
  ASSERT_EQ(clean.size(), 2800U);
  EXPECT_FLOAT_EQ(clean[205], raw->GetBufferPointer()[205] - 100.0);
  EXPECT_FLOAT_EQ(filter->GetOffsets().at(6), 100.0);
  EXPECT_EQ(filter->GetDeadDetectors(), List{ 2 });
  EXPECT_EQ(filter->GetSaturatedDetectors(), List{ 5 });
  EXPECT_EQ(filter->GetOutputGeometry()->GetPosition(1), ring->GetPosition(2));

  EXPECT_FLAG(filter, Invert, false);
  filter->InvertOn();
  EXPECT_PROPERTY(filter, LowFrequency, 0.0, 5.0);
  EXPECT_LT(std::abs(Result(filter)[205] / clean[205] + 0.5), 1.5e-2);
  filter->SetLowFrequency(0.0);
  EXPECT_PROPERTY(filter, HighFrequency, 0.0, 5.0);
  EXPECT_LT(std::abs(Result(filter)[205] / clean[205] + 0.5), 1.5e-2);
  filter->SetHighFrequency(0.0);
  filter->SetBaseline(Enums::Baseline::Keep);
  EXPECT_PROPERTY(filter, MuteBefore, std::numeric_limits<double>::lowest(), 0.095);
  EXPECT_EQ(Result(filter)[9], 0.0);
  EXPECT_EQ(Result(filter)[10], -100.0);
}
} // namespace
} // namespace release
