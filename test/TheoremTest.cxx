// The paper's theorems, on exact data.
#include "Support.h"
#include "itkBasisAnalysis.h"
#include "itkGalerkinReconstructionImageFilter.h"
#include "itkKaiserBesselBasis.h"
#include "itkLinearBasis.h"
#include "itkPixelBasis.h"

namespace
{
using namespace test;

/** The square of the norm in <g, h>_t. */
double
WeightedSquare(const Traces & traces, const itk::DetectorGeometry & geometry)
{
  double                    sum = 0.0;
  const std::vector<double> values = Values(&traces);
  for (std::size_t n = 0; n < values.size(); ++n)
  {
    const auto index = traces.ComputeIndex(n);
    sum +=
      geometry.GetWeight(index[1]) * static_cast<double>(index[0]) * std::pow(traces.GetSpacing()[0] * values[n], 2);
  }
  return sum;
}

/** The Galerkin solution as a function, on a grid that is finer than its lattice and shares no line with it. */
class Solution
{
public:
  static constexpr std::size_t FineSize = 499;
  static constexpr double      FineSpacing = 0.00281;

  Solution(const Traces *                   traces,
           const itk::DetectorGeometry *    geometry,
           const itk::ShiftInvariantBasis * basis,
           double                           step)
    : projector(Make<itk::GalerkinRightHandSideImageFilter<Traces>>(traces, geometry, std::lround(1.6 / step), step))
  {
    projector->SetBasis(basis);
    solver->SetInput(projector->GetOutput());
    solver->SetGeometry(geometry);
    solver->SetBasis(basis);
    synthesis->SetInput(solver->GetOutput());
    synthesis->SetBasis(basis);
    synthesis->SetReferenceImage(Blank<2>(FineSize, FineSpacing));
    values = Result(synthesis);
  }

  itk::GalerkinRightHandSideImageFilter<Traces>::Pointer projector;
  itk::GramSolverImageFilter<Image<2>>::Pointer          solver = itk::GramSolverImageFilter<Image<2>>::New();
  itk::BasisSynthesisImageFilter<Image<2>>::Pointer      synthesis = itk::BasisSynthesisImageFilter<Image<2>>::New();
  std::vector<double>                                    values;
};

class Theorem : public testing::Test
{
protected:
  double
  Error(const itk::ShiftInvariantBasis * basis, double step) const
  {
    return RelativeError(Solution(m_Traces, m_Geometry, basis, step).values, m_Truth);
  }

  itk::DetectorGeometry::Pointer m_Geometry = Surround(2, 256);
  Traces::Pointer                m_Traces = Gaussians(2)->ComputeWaveData(m_Geometry, { 100.0, 300 });
  std::vector<double>            m_Truth =
    Truth(Gaussians(2).GetPointer(), Blank<2>(Solution::FineSize, Solution::FineSpacing).GetPointer());
};

TEST(Isometry, HoldsIn2DAnd3D)
{
  for (const unsigned int dimension : { 2, 3 })
  {
    const auto phantom = itk::AnalyticPhantom::New();
    phantom->AddGaussian(At(0.6, -0.4), 0.2, 1.0);
    const auto geometry = Surround(dimension, 1);
    dimension == 2 ? geometry->SetRing(2.0, 40) : geometry->SetSphere(2.0, 500);
    const auto traces = phantom->ComputeWaveData(geometry, { 20.0, dimension == 2 ? 4000U : 100U });
    EXPECT_NEAR(WeightedSquare(*traces, *geometry) / geometry->GetIsometryConstant() /
                  std::pow(Pi * 0.04, 0.5 * dimension),
                1.0,
                dimension == 2 ? 1e-5 : 3e-5)
      << dimension;
  }
}

TEST_F(Theorem, ResultIsTheOrthogonalProjection)
{
  // On so coarse a lattice the error is large, yet it is orthogonal to every function in the span.
  for (const itk::ShiftInvariantBasis::Pointer & basis :
       std::vector<itk::ShiftInvariantBasis::Pointer>{ itk::KaiserBesselBasis::New(), itk::LinearBasis::New() })
  {
    const Solution      solution(m_Traces, m_Geometry, basis, 0.2);
    std::vector<double> error = m_Truth;
    std::transform(error.begin(), error.end(), solution.values.begin(), error.begin(), std::minus<>());
    EXPECT_GT(RelativeError(solution.values, m_Truth), 0.05);
    for (const itk::IndexValueType k : { 2, 3, 4, 5 })
    {
      const auto unit = Blank<2>(8, 0.2);
      unit->SetPixel({ { k, std::min<itk::IndexValueType>(k, 4) } }, 1.0F);
      solution.synthesis->SetInput(unit);
      const std::vector<double> function = Result(solution.synthesis);
      EXPECT_LT(std::abs(Dot(error, function)) / std::sqrt(Dot(error, error) * Dot(function, function)), 3e-4)
        << basis->GetNameOfClass() << k;
    }
  }
}

TEST_F(Theorem, DataErrorAddsAtMostItsNormTimesTheRootOfTwoOverR)
{
  const auto amplification = [&](const Traces * error) {
    const std::vector<double> change = Solution(error, m_Geometry, nullptr, 0.04).values;
    return std::sqrt(Dot(change, change) * std::pow(Solution::FineSpacing, 2) /
                     (2.0 * WeightedSquare(*error, *m_Geometry)));
  };
  // An error that is itself a wave attains the bound.
  EXPECT_NEAR(amplification(Gaussians(2)->ComputeWaveData(m_Geometry, { 100.0, 4000 })), 1.0, 1e-6);
  Randomize(*m_Traces, 4);
  EXPECT_LT(amplification(m_Traces), 1.0);
}

TEST_F(Theorem, PixelsAndBilinearsConvergeAtTheirOrders)
{
  EXPECT_NEAR(std::log2(Error(itk::PixelBasis::New(), 0.05) / Error(itk::PixelBasis::New(), 0.025)), 1.0, 0.05);
  EXPECT_NEAR(std::log2(Error(itk::LinearBasis::New(), 0.05) / Error(itk::LinearBasis::New(), 0.025)), 2.0, 0.1);
}

TEST_F(Theorem, KaiserBesselSaturatesAtThePredictedLevel)
{
  const auto basis = itk::KaiserBesselBasis::New();
  basis->SetParameters(1, 2.0, 2.0);
  basis->SetShift(1.3131);
  const auto analysis = itk::BasisAnalysis::New();
  analysis->SetBasis(basis);
  for (const double step : { 0.025, 0.0125 })
  {
    EXPECT_NEAR(std::pow(Error(basis, step), 2) / analysis->GetSaturationError(), 1.0, 0.05) << step;
  }
}

TEST_F(Theorem, BothOfThePapersLatticesHoldTheirPoints)
{
  const Solution solution(m_Traces, m_Geometry, nullptr, 0.1);
  solution.projector->SetSize({ { 31, 31 } });
  for (const auto & [choice, radius] : { std::pair{ itk::PhotoacousticEnums::Lattice::Centers, 10 },
                                         std::pair{ itk::PhotoacousticEnums::Lattice::Supports, 12 } })
  {
    solution.solver->SetLattice(choice);
    const std::vector<double> coefficients = Result(solution.solver);
    int                       misplaced = 0;
    for (int n = 0; n < 31 * 31; ++n)
    {
      const int square = (n % 31 - 15) * (n % 31 - 15) + (n / 31 - 15) * (n / 31 - 15);
      misplaced += (coefficients[n] != 0.0) != (square < radius * radius) ? 1 : 0;
    }
    EXPECT_EQ(misplaced, 0) << choice;
  }
}
} // namespace
