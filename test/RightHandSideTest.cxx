// The fast right-hand side against the paper's sum over detectors, times and lattice points.
#include "Support.h"
#include "itkGalerkinRightHandSideImageFilter.h"
#include "itkKaiserBesselBasis.h"

namespace
{
using namespace test;

/** d_k = sum_i sum_j w_i dt t_j g_ij P(|z_i - m_k|, t_j), with P from its Hankel integral by the midpoint rule. */
std::vector<double>
SlowSum(const Traces &                   traces,
        const itk::DetectorGeometry &    geometry,
        const itk::ShiftInvariantBasis & basis,
        const Image<2> &                 lattice,
        Wave                             wave)
{
  constexpr int Wavenumbers = 1500;
  const double  step = traces.GetSpacing()[0];
  const double  scale = lattice.GetSpacing()[0] / basis.GetShift();

  const std::size_t   samples = traces.GetBufferedRegion().GetSize(0);
  std::vector<double> sums(lattice.GetBufferedRegion().GetNumberOfPixels());
  for (int n = 0; n < Wavenumbers; ++n)
  {
    const double root = (n + 0.5) / Wavenumbers; // the nodes crowd at 0, where Y0 has its logarithm
    const double k = Pi / step * root * root;
    const double dk = 2.0 * Pi / step * root / Wavenumbers;
    const double spectrum = scale * basis.EvaluateSpectrum(scale * k, 2) * k * dk;
    for (itk::SizeValueType i = 0; i < geometry.GetNumberOfDetectors(); ++i)
    {
      double transform = 0.0;
      for (std::size_t j = 1; j < samples; ++j)
      {
        const double t = static_cast<double>(j) * step;
        transform += step * t * traces.GetBufferPointer()[i * samples + j] *
                     (wave == Wave::Sheet ? -Pi * t * ::y0(k * t) : std::cos(k * t));
      }
      for (std::size_t point = 0; point < sums.size(); ++point)
      {
        const auto m = lattice.TransformIndexToPhysicalPoint<double>(lattice.ComputeIndex(point));
        sums[point] += geometry.GetWeight(i) * spectrum * transform *
                       ::j0(k * geometry.GetPosition(i).EuclideanDistanceTo(At(m[0], m[1])));
      }
    }
  }
  return sums;
}

TEST(RightHandSide, MatchesThePapersSum)
{
  const auto geometry = Surround(2, 12);
  const auto phantom = itk::AnalyticPhantom::New();
  phantom->AddExample(At(0, 0), 1.0, 2);
  const auto papers = itk::KaiserBesselBasis::New();
  papers->SetParameters(1, 2.0, 2.0);
  papers->SetShift(0.8081);
  for (const Wave wave : { Wave::Cylindrical, Wave::Sheet })
  {
    const auto traces = phantom->ComputeWaveData(geometry, { 50.0, 150, 0.0, wave });
    for (const auto & basis : { itk::KaiserBesselBasis::New(), papers })
    {
      // The lattice reaches past the detectors.
      const auto projector = Make<itk::GalerkinRightHandSideImageFilter<Traces>>(traces, geometry, 13, 0.17, wave);
      projector->SetBasis(basis);
      projector->TailCompletionOff();
      const std::vector<double> fast = Result(projector);
      const double error = RelativeError(fast, SlowSum(*traces, *geometry, *basis, *projector->GetOutput(), wave));
      EXPECT_LT(error, basis == papers ? 5e-5 : 2e-4) << wave << ", order " << basis->GetOrder();
    }
  }
}

TEST(RightHandSide, CompletedTailEqualsALongRecording)
{
  const auto geometry = Surround(2, 16);
  const auto sum = [&](itk::SizeValueType samples, bool complete) {
    const auto projector = Make<itk::GalerkinRightHandSideImageFilter<Traces>>(
      Gaussians(2)->ComputeWaveData(geometry, { 50.0, samples }), geometry, 30, 0.06);
    projector->SetTailCompletion(complete);
    return Result(projector);
  };
  // After 2 us the far corners of the lattice have not been heard, though every source has.
  const std::vector<double> endless = sum(10000, false);
  EXPECT_LT(RelativeError(sum(100, true), endless), 2e-4);
  EXPECT_GT(RelativeError(sum(100, false), endless), 2e-2);
}
} // namespace
