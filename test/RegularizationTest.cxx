// The penalties against a plain solver, and their automatic strengths on several kinds of image, scan and noise.
#include "Recording.h"
#include "itkVesselPhantom.h"
#include "itkWaveDataNoiseImageFilter.h"
#include "itkWaveDataSimulationImageFilter.h"

namespace
{
using namespace test;

/** The penalties, as bits. */
constexpr unsigned int Variation = 1;
constexpr unsigned int Tikhonov = 2;
constexpr unsigned int Hessian = 4;
constexpr unsigned int Nonnegative = 8;

itk::Regularization::Pointer
Assuming(unsigned int penalties)
{
  auto regularization = itk::Regularization::New();
  regularization->SetTotalVariation((penalties & Variation) != 0);
  regularization->SetTikhonov((penalties & Tikhonov) != 0);
  regularization->SetHessian((penalties & Hessian) != 0);
  regularization->SetNonnegative((penalties & Nonnegative) != 0);
  return regularization;
}

template <typename TPointer>
Pixels
Regularized(const TPointer & filter, unsigned int penalties)
{
  filter->SetRegularization(Assuming(penalties));
  return Result(filter);
}

template <unsigned int VDimension>
void
ExpectThePlainMinimiser(const Recording & scanner, const typename Image<VDimension>::Pointer & grid, double bound)
{
  const Recording noise = scanner.With(exact::Sum(scanner.Hearing({}, 64).traces, exact::WhiteNoise(50, 64, 0), 0.03));
  const auto      filter = Reconstruct(noise.Prepare(), grid, Method::BackProjection);
  const Pixels    plain = Result(filter);
  const auto      size = grid->GetBufferedRegion().GetSize();
  exact::Trace    scales;
  for (const double spacing : grid->GetSpacing())
  {
    scales.push_back(grid->GetSpacing()[0] / spacing);
  }
  const Pixels clipped = exact::Denoised(plain, { size.begin(), size.end() }, scales, 0.0, 0.0);
  for (const auto & [variation, hessian] : { std::pair{ 0.0, 0.05 }, { 0.02, 0.03 } })
  {
    const auto regularization = Assuming(Hessian | Nonnegative);
    regularization->SetHessianStrength(hessian);
    regularization->SetTotalVariation(variation > 0.0);
    regularization->SetTotalVariationStrength(variation);
    filter->SetRegularization(regularization);
    filter->SetTolerance(1e-6);
    const Pixels expected = exact::Denoised(plain, { size.begin(), size.end() }, scales, variation, hessian);
    EXPECT_LT(RelativeError(Result(filter), expected), bound) << variation;
    EXPECT_GT(RelativeError(clipped, expected), 0.1);
    EXPECT_EQ(filter->GetUsedTotalVariationStrength(), variation);
    EXPECT_EQ(filter->GetUsedHessianStrength(), hessian);
  }
}

TEST(Regularization, TheMinimiserIsThatOfAPlainPrimalDualMethod)
{
  ExpectThePlainMinimiser<2>(
    { exact::Ring(50, 1.0), Wave::Cylindrical, 30.0, 1000.0 }, GridAbout<2>({ 13, 9 }, { 0.05, 0.08 }), 1.5e-3);
  ExpectThePlainMinimiser<3>(
    { exact::Sphere(50, 1.0), Wave::Spherical, 30.0, 1000.0 }, GridAbout<3>({ 7, 6, 5 }, { 0.05 }), 1e-5);
}

/** The paper's grid, which just holds a ring of 1 mm. */
Image<2>::Pointer
PaperGrid()
{
  return Blank<2>(100, 0.02020202);
}

struct Subject
{
  Recording recording;
  Pixels    truth;
};

/** The built-in discs or balls, on a grid that they fill. */
template <typename TPointer>
Subject
ExampleIn(const Recording &            scanner,
          std::size_t                  samples,
          const TPointer &             grid,
          double                       noiseRatio,
          const itk::TransducerModel * transducer = nullptr)
{
  const auto phantom = itk::AnalyticPhantom::New();
  phantom->AddExample(At(0, 0), -grid->GetOrigin()[0], grid->GetImageDimension());
  const auto noise = itk::WaveDataNoiseImageFilter<Traces>::New();
  noise->SetInput(phantom->ComputeWaveData(scanner.Geometry(), { scanner.rate, samples }, transducer));
  noise->SetNoiseRatio(noiseRatio);
  noise->SetSeed(7);
  noise->Update();
  return { scanner.With(SinogramOf(noise->GetOutput())), Truth(phantom, grid.GetPointer()) };
}

Recording
UnitRing(std::size_t detectors, double degrees = 360.0)
{
  return { exact::Ring(detectors, 1.0, degrees), Wave::Cylindrical, 125.0, 1000.0 };
}

Subject
SubjectCalled(const std::string & name)
{
  const Recording ring = UnitRing(160);
  const auto      grid = PaperGrid();
  if (name == "Discs")
  {
    return ExampleIn(ring, 320, grid, 0.0);
  }
  if (name == "Blobs")
  {
    exact::Sources     blobs;
    const exact::Trace random = exact::Uniform(100, 5);
    for (std::size_t n = 0; n < random.size(); n += 4)
    {
      blobs.push_back(
        { { 0.6 * random[n], 0.6 * random[n + 1] }, 0.045 + 0.015 * random[n + 2], 0.65 + 0.35 * random[n + 3] });
    }
    return { ring.Hearing(blobs, 320), Draw(blobs, grid) };
  }
  const auto vessels = itk::VesselPhantom::New();
  vessels->SetRadius(0.8);
  vessels->Draw(*grid);
  const auto simulator = itk::WaveDataSimulationImageFilter<Image<2>>::New();
  simulator->SetInput(grid);
  simulator->SetGeometry(ring.Geometry());
  simulator->SetSamplingRate(ring.rate);
  simulator->SetNumberOfSamples(320);
  simulator->Update();
  return { ring.With(SinogramOf(simulator->GetOutput())), Values(grid.GetPointer()) };
}

/** The subject's name, the noise's colour, and the method. */
class AutomaticStrength : public testing::TestWithParam<std::tuple<std::string, std::string, Method>>
{};
INSTANTIATE_TEST_SUITE_P(Regularization,
                         AutomaticStrength,
                         testing::Combine(testing::Values("Discs", "Vessels", "Blobs"),
                                          testing::Values("White", "Coloured"),
                                          testing::Values(Method::Galerkin)));
INSTANTIATE_TEST_SUITE_P(RegularizationOfOtherMethods,
                         AutomaticStrength,
                         testing::Values(std::tuple{ "Blobs", "Coloured", Method::BackProjection },
                                         std::tuple{ "Blobs", "Coloured", Method::Iterative },
                                         std::tuple{ "Vessels", "White", Method::Iterative }));

TEST_P(AutomaticStrength, IsNearTheBest)
{
  const auto & [name, colour, method] = GetParam();
  const auto [clean, truth] = SubjectCalled(name);
  exact::Sinogram noise = exact::WhiteNoise(160, 320, 3);
  if (colour == "Coloured") // a band of 100 % about 7 MHz
  {
    noise = exact::Filtered(noise, 1280, [](double f) { return std::pow(0.5, std::pow((125.0 * f - 7.0) / 3.5, 2)); });
  }
  const auto filter = Reconstruct(clean.With(exact::Noisy(clean.traces, 0.5, noise)).Prepare(), PaperGrid(), method);
  for (const unsigned int penalty : { Variation, Hessian })
  {
    const double automatic = RelativeError(Regularized(filter, penalty | Nonnegative), truth);
    const double chosen = filter->GetUsedTotalVariationStrength() + filter->GetUsedHessianStrength();
    for (const double factor : { 0.5, 2.0 })
    {
      const auto other = Assuming(penalty | Nonnegative);
      other->SetTotalVariationStrength(factor * chosen);
      other->SetHessianStrength(factor * chosen);
      filter->SetRegularization(other);
      EXPECT_LT(automatic, 1.15 * RelativeError(Result(filter), truth)) << "penalty " << penalty << ", " << factor;
    }
  }
}

TEST(Regularization, TotalVariationMendsNoiseAndMissingViews)
{
  struct Case
  {
    std::size_t detectors;
    double      degrees;
    double      noise;
    Method      method;
    double      squaredError;
    double      centerFrequency = 0.0;
  };
  for (const Case & own : { Case{ 100, 360, 0.0, Method::Galerkin, 0.014 },
                            Case{ 100, 360, 0.6, Method::Galerkin, 0.027 },
                            Case{ 100, 360, 0.85, Method::Galerkin, 0.032 },
                            Case{ 24, 360, 0.05, Method::Iterative, 0.015 },
                            Case{ 64, 180, 0.05, Method::Iterative, 0.015 },
                            Case{ 64, 120, 0.05, Method::Iterative, 0.030 },
                            Case{ 100, 360, 0.05, Method::Iterative, 0.030, 10.0 } })
  {
    SCOPED_TRACE(testing::Message() << own.detectors << " on " << own.degrees << " degrees, noise " << own.noise);
    itk::TransducerModel::Pointer transducer;
    if (own.centerFrequency > 0.0)
    {
      transducer = itk::TransducerModel::New();
      transducer->SetCenterFrequency(own.centerFrequency);
      transducer->SetFractionalBandwidth(0.8);
    }
    const Subject discs = ExampleIn(UnitRing(own.detectors, own.degrees), 376, PaperGrid(), own.noise, transducer);
    const auto    filter = Reconstruct(discs.recording.Prepare(), PaperGrid(), own.method);
    filter->SetTransducer(transducer);
    const Pixels image = Regularized(filter, Variation | Nonnegative);
    EXPECT_LT(std::pow(RelativeError(image, discs.truth), 2), own.squaredError);
    EXPECT_GE(*std::min_element(image.begin(), image.end()), 0.0);
  }
}

TEST(Regularization, EachPenaltyHelpsAndScalesWithTheData)
{
  constexpr double Scale = 3e-7;
  for (const auto & [detectors, noise, method, rounding] :
       { std::tuple{ 100U, 0.6, Method::Galerkin, 3e-6 }, std::tuple{ 24U, 0.05, Method::Iterative, 1e-5 } })
  {
    const auto [discs, truth] = ExampleIn(UnitRing(detectors), 376, PaperGrid(), noise);
    const Recording faint = discs.With(exact::Sum(discs.Hearing({}, 376).traces, discs.traces, Scale));
    const double    plain = RelativeError(Result(Reconstruct(discs.Prepare(), PaperGrid())), truth);
    for (const unsigned int penalties : { Variation, Tikhonov, Variation | Tikhonov })
    {
      SCOPED_TRACE(testing::Message() << method << ", penalties " << penalties);
      Pixels image = Regularized(Reconstruct(discs.Prepare(), PaperGrid(), method), penalties);
      EXPECT_LT(std::pow(RelativeError(image, truth) / plain, 2), 0.5);
      std::transform(image.begin(), image.end(), image.begin(), [](double value) { return Scale * value; });
      EXPECT_LT(RelativeError(Regularized(Reconstruct(faint.Prepare(), PaperGrid(), method), penalties), image),
                rounding);
    }
  }
}

TEST(Regularization, TotalVariationMendsAHemisphere)
{
  const auto bowl = itk::DetectorGeometry::New();
  bowl->SetHemisphere(1.0, 256);
  Recording scanner{ {}, Wave::Spherical, 60.0, 1000.0 };
  for (itk::SizeValueType d = 0; d < bowl->GetNumberOfDetectors(); ++d)
  {
    scanner.detectors.push_back({ bowl->GetPosition(d)[0], bowl->GetPosition(d)[1], bowl->GetPosition(d)[2] });
  }
  const auto grid = Blank<3>(40, 0.04);
  const auto [balls, truth] = ExampleIn(scanner, 142, grid, 0.05);
  const Pixels plain = Result(Reconstruct(balls.Prepare(), grid, Method::BackProjection));
  const Pixels mended = Regularized(Reconstruct(balls.Prepare(), grid, Method::Iterative), Variation | Nonnegative);
  EXPECT_LT(RelativeError(mended, truth), 0.5 * RelativeError(plain, truth));
}

TEST(Regularization, TheHessianKeepsBlobsRoundInAVolume)
{
  const Recording sphere{ exact::Sphere(500, 1.0), Wave::Spherical, 40.0, 1000.0 };
  const auto      grid = Blank<3>(28, 0.045);
  const Pixels    truth = Draw(BlobsInSpace, grid);
  const auto      filter = Reconstruct(sphere.Hearing(BlobsInSpace, 100).Noisy(1.0).Prepare(), grid);
  const auto      error = [&](unsigned int penalties) {
    return RelativeError(Regularized(filter, penalties | Nonnegative), truth);
  };
  EXPECT_LT(error(Hessian), 0.8 * error(Variation));
  EXPECT_LT(error(Tikhonov | Hessian | Variation), 0.25);
}
} // namespace
