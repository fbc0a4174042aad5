#include "Support.h"
#include "itkCustomBasis.h"
#include "itkKaiserBesselBasis.h"
#include "itkLinearBasis.h"
#include "itkPixelBasis.h"
#include "itkWaveDataAdjointImageFilter.h"
#include "itkWaveDataSimulationImageFilter.h"

namespace
{
using namespace test;
using Basis = itk::ShiftInvariantBasis::Pointer;

template <unsigned int VDimension>
auto
Simulator(const Image<VDimension> * image, const itk::DetectorGeometry * geometry, Wave wave)
{
  auto simulator = itk::WaveDataSimulationImageFilter<Image<VDimension>>::New();
  simulator->SetInput(image);
  simulator->SetGeometry(geometry);
  simulator->SetWaveModel(wave);
  simulator->SetSamplingRate(60.0);
  simulator->SetNumberOfSamples(150);
  return simulator;
}

/** One detector sits on a source, and one lies far off. */
itk::DetectorGeometry::Pointer
Scattered(unsigned int dimension)
{
  const double third = dimension == 3 ? 1.0 : 0.0;
  auto         geometry = Surround(dimension, 4);
  geometry->SetPositions({ At(1.013, 0.2, 0.3 * third),
                           At(0.21, 0.12, -0.1 * third),
                           At(-0.4, 0.9),
                           At(0.1, -1.7, third),
                           At(-0.7, -0.7, -0.5 * third) },
                         dimension);
  return geometry;
}

template <unsigned int VDimension>
void
ExpectClosedForms(Wave wave, std::size_t size, double bound, double boundOnThickSlices)
{
  const auto                geometry = Scattered(VDimension);
  const auto                phantom = Gaussians(VDimension);
  const std::vector<double> exact = Values(phantom->ComputeWaveData(geometry, { 60.0, 150, 0.0, wave }).GetPointer());
  const auto                image = Blank<VDimension>(size, 1.7 / static_cast<double>(size));
  phantom->Draw(*image);
  const auto simulator = Simulator<VDimension>(image, geometry, wave);
  EXPECT_LT(RelativeError(Result(simulator), exact), bound) << wave;
  simulator->SetBasis(itk::KaiserBesselBasis::NewDefault(VDimension));
  EXPECT_LT(RelativeError(Result(simulator), exact), 2e-3) << wave << " in the basis";

  // Thick slices, turned.
  auto spacing = image->GetSpacing();
  spacing[1] *= 2.0;
  auto direction = image->GetDirection();
  direction(0, 0) = direction(1, 1) = 0.8;
  direction(0, 1) = -(direction(1, 0) = 0.6);
  image->SetSpacing(spacing);
  image->SetDirection(direction);
  const auto middle = image->template TransformIndexToPhysicalPoint<double>(itk::Index<VDimension>::Filled(size / 2));
  image->SetOrigin(image->GetOrigin() - middle.GetVectorFromOrigin());
  phantom->Draw(*image);
  simulator->SetBasis(nullptr);
  EXPECT_LT(RelativeError(Result(simulator), exact), boundOnThickSlices) << wave << " on thick slices";
}

TEST(Simulator, MatchesTheClosedForms)
{
  ExpectClosedForms<2>(Wave::Cylindrical, 80, 2e-4, 2e-4);
  ExpectClosedForms<2>(Wave::Sheet, 80, 3e-4, 1.5e-3);
  ExpectClosedForms<3>(Wave::Spherical, 64, 6e-5, 1e-4);
}

template <unsigned int VDimension>
void
ExpectAdjoint(Wave wave, std::size_t size)
{
  const auto lopsided = itk::CustomBasis::New();
  lopsided->SetFunction(
    [](const Point & x) { return (1.2 + x[0]) * std::exp(-4.0 * x.GetVectorFromOrigin().GetSquaredNorm()); }, 1.2);
  const auto transducer = itk::TransducerModel::New();
  transducer->SetCenterFrequency(6.0);
  transducer->SetFractionalBandwidth(0.9);
  transducer->SetImpulseResponse({ 0.2, -0.5, 1.0, 0.4, -0.3, 0.1 });
  transducer->SetWidth(0.2);

  const auto geometry = Surround(VDimension, 19);
  const auto x = Blank<VDimension>(size, 0.05);
  Randomize(*x, 1);
  const auto forward = Simulator<VDimension>(x, geometry, wave);
  forward->SetStartTime(0.21);
  const auto adjoint = itk::WaveDataAdjointImageFilter<Traces, Image<VDimension>>::New();
  adjoint->SetGeometry(geometry);
  adjoint->SetWaveModel(wave);
  adjoint->SetReferenceImage(x);
  const auto expectSmallGap = [&](const Basis & basis, bool coefficients, const itk::TransducerModel * response) {
    const auto configure = [&](auto & filter) {
      filter.SetBasis(basis);
      filter.SetImageIsCoefficients(coefficients);
      filter.SetTransducer(response);
    };
    configure(*forward);
    configure(*adjoint);
    const std::vector<double> ax = Result(forward);
    const Traces::Pointer     y = forward->GetOutput();
    y->DisconnectPipeline();
    Randomize(*y, 2);
    adjoint->SetInput(y);
    const std::vector<double> ys = Values(y.GetPointer());
    const double              gap = std::abs(Dot(ax, ys) - Dot(Values(x.GetPointer()), Result(adjoint))) *
                       std::sqrt(static_cast<double>(ys.size()) / (Dot(ax, ax) * Dot(ys, ys)));
    EXPECT_LT(gap, 1e-5) << wave << ' ' << (basis ? basis->GetNameOfClass() : "band-limited")
                         << (response != nullptr ? " with a transducer" : "");
  };
  for (const Basis & basis :
       std::vector<Basis>{ itk::KaiserBesselBasis::New(), itk::PixelBasis::New(), itk::LinearBasis::New(), lopsided })
  {
    expectSmallGap(basis, true, nullptr);
  }
  expectSmallGap(nullptr, false, nullptr);
  expectSmallGap(itk::KaiserBesselBasis::New(), false, transducer);
}

TEST(Simulator, AdjointIsItsTranspose)
{
  ExpectAdjoint<2>(Wave::Cylindrical, 37);
  ExpectAdjoint<2>(Wave::Sheet, 37);
  ExpectAdjoint<3>(Wave::Spherical, 14);
}
} // namespace
