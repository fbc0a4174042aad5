#include "Support.h"
#include "itkBasisAnalysis.h"
#include "itkBasisSynthesisImageFilter.h"
#include "itkCustomBasis.h"
#include "itkGramSolverImageFilter.h"
#include "itkKaiserBesselBasis.h"
#include "itkLinearBasis.h"
#include "itkPixelBasis.h"

namespace
{
using namespace test;
using GramSolver = itk::GramSolverImageFilter<Image<2>>;

itk::KaiserBesselBasis::Pointer
KaiserBessel(unsigned int order, double taper, double shift)
{
  auto basis = itk::KaiserBesselBasis::New();
  basis->SetOrder(order);
  basis->SetTaper(taper);
  basis->SetSupportRadius(2.0);
  basis->SetShift(shift);
  return basis;
}

itk::BasisAnalysis::Pointer
Analyse(const itk::ShiftInvariantBasis * basis, unsigned int dimension = 2)
{
  auto analysis = itk::BasisAnalysis::New();
  analysis->SetBasis(basis);
  analysis->SetDimension(dimension);
  return analysis;
}

TEST(Basis, MatchesTheFiguresOfAnIndependentPrototype)
{
  // m, gamma, s; saturation error; Riesz bounds; Gram entries at (0, 0), (1, 0), (1, 1)
  const std::vector<std::array<double, 9>> rows{
    { 1, 2, 0.8081, 4.58e-5, 0.0023, 45.37, 3.40298, 2.73172, 2.20091 },
    { 1, 2, 1.3131, 1.01e-3, 0.0051, 17.20, 3.40298, 1.91426, 1.05245 },
    { 2, 10.4, 1, 1.97e-7, 0.0269, 3.541, 0.989337, 0.420948, 0.172756 },
    { 2, 10.83, 1, 1.81e-9, 0.0321, 3.333, 0.957883, 0.397153, 0.158693 }
  };
  for (const auto & row : rows)
  {
    const auto analysis = Analyse(KaiserBessel(static_cast<unsigned int>(row[0]), row[1], row[2]));
    EXPECT_NEAR(analysis->GetSaturationError() / row[3], 1.0, 0.01);
    EXPECT_NEAR(analysis->GetLowerRieszBound() / row[4], 1.0, 0.05);
    EXPECT_NEAR(analysis->GetUpperRieszBound() / row[5], 1.0, 3e-4);
    EXPECT_NEAR(analysis->GetGramEntry(0, 0), row[6], 2e-5);
    EXPECT_NEAR(analysis->GetGramEntry(1, 0), row[7], 1e-5);
    EXPECT_NEAR(analysis->GetGramEntry(1, -1), row[8], 2e-5);
  }
}

TEST(Basis, BestTaperPutsAZeroOnTheFirstAlias)
{
  EXPECT_NEAR(Analyse(nullptr)->FindBestTaper(5.0, 12.0), 10.83, 0.01);
  EXPECT_NEAR(Analyse(nullptr, 3)->FindBestTaper(9.5, 12.0), 10.44, 0.02);
}

TEST(Basis, QuadraturesAgreeWithClosedForms)
{
  const auto exact = KaiserBessel(2, 10.4, 1.0);
  const auto radial = itk::CustomBasis::New();
  radial->SetRadialFunction([&](double r) { return exact->Evaluate(At(r, 0), 2); }, 2.0);
  const auto general = itk::CustomBasis::New();
  general->SetFunction([&](const Point & x) { return exact->Evaluate(x, 3); }, 2.0);
  const auto offset = At(1, 1) - At(0, 0);
  for (const unsigned int dimension : { 2, 3 })
  {
    for (const double k : { 0.0, 3.0, 5.5, 20.0 })
    {
      EXPECT_NEAR(radial->EvaluateSpectrum(k, dimension), exact->EvaluateSpectrum(k, dimension), 1e-15);
    }
    EXPECT_NEAR(general->EvaluateOverlap(offset, dimension),
                exact->EvaluateOverlap(offset, dimension),
                dimension == 2 ? 1e-10 : 2e-9);
  }
  const auto hat = itk::CustomBasis::New();
  hat->SetSamples({ 0, 0, 0, 0, 1, 0, 0, 0, 0 }, { 3, 3 }, { 1.0, 1.0 });
  EXPECT_NEAR(Analyse(hat)->GetGramEntry(1, 0), 1.0 / 9.0, 2e-15);
  EXPECT_NEAR(Analyse(itk::LinearBasis::New(), 3)->GetLowerRieszBound(), 1.0 / 27.0, 1e-15);
  EXPECT_NEAR(Analyse(itk::PixelBasis::New())->GetErrorKernel(1.0, 0.0), 1.0 - std::pow(std::sin(0.5) / 0.5, 2), 1e-15);
  EXPECT_LT(Analyse(hat)->GetPartitionOfUnityDefect(), 2e-13);
  EXPECT_GT(Analyse(KaiserBessel(1, 2.0, 1.3131))->GetPartitionOfUnityDefect(), 0.03);
}

/** The explicit matrix times some coefficients. */
Image<2>::Pointer
MultiplyByGram(const itk::ShiftInvariantBasis * basis, const Image<2> & coefficients)
{
  const auto analysis = Analyse(basis);
  const auto size = static_cast<int>(coefficients.GetBufferedRegion().GetSize(0));
  auto       product = Blank<2>(size, 0.1);
  for (int k = 0; k < size * size; ++k)
  {
    double sum = 0.0;
    for (int l = 0; l < size * size; ++l)
    {
      sum += analysis->GetGramEntry(k % size - l % size, k / size - l / size) * coefficients.GetBufferPointer()[l];
    }
    product->GetBufferPointer()[k] = static_cast<float>(sum);
  }
  return product;
}

TEST(GramSolver, EverySolverInvertsTheExplicitMatrix)
{
  const auto basis = KaiserBessel(2, 10.83, 1.0);
  for (const std::size_t size : { 1, 2, 13, 20 })
  {
    const auto coefficients = Blank<2>(size, 0.1);
    Randomize(*coefficients, 1);
    const auto solver = GramSolver::New();
    solver->SetInput(MultiplyByGram(basis, *coefficients));
    solver->SetTolerance(1e-9);
    for (const Solver method : { Solver::PreconditionedCG, Solver::PlainCG, Solver::Cholesky })
    {
      solver->SetSolver(method);
      EXPECT_LT(RelativeError(Result(solver), Values(coefficients.GetPointer())), 7e-7) << size << ' ' << method;
      EXPECT_LT(solver->GetResidual(), 1e-9);
    }
  }
}

TEST(GramSolver, ReportsWhyItStopped)
{
  const auto input = Blank<2>(40, 0.1);
  Randomize(*input, 2);
  const auto solver = GramSolver::New();
  solver->SetInput(input);
  unsigned int events = 0;
  solver->AddObserver(itk::IterationEvent(),
                      [&](const itk::EventObject &) { EXPECT_EQ(solver->GetElapsedIterations(), ++events); });
  solver->Update();
  EXPECT_EQ(solver->GetStopReason(), StopReason::Converged);
  const unsigned int preconditioned = std::exchange(events, 0);

  solver->SetSolver(Solver::PlainCG);
  solver->SetMaximumNumberOfIterations(3 * preconditioned);
  solver->Update();
  EXPECT_EQ(solver->GetStopReason(), StopReason::IterationLimit);
  EXPECT_EQ(std::exchange(events, 0), 3 * preconditioned);

  solver->SetTolerance(0.0);
  solver->SetMaximumNumberOfIterations(0);
  solver->Update();
  EXPECT_EQ(solver->GetStopReason(), StopReason::Stagnated);
}

TEST(GramSolver, RefusesWhatItCannotSolve)
{
  const auto solver = GramSolver::New();
  solver->SetInput(Blank<2>(1200, 0.1));
  solver->SetSolver(Solver::Cholesky);
  EXPECT_REFUSED(solver->Update(), "direct solve");
  for (const itk::ShiftInvariantBasis::Pointer & basis :
       std::vector<itk::ShiftInvariantBasis::Pointer>{ itk::PixelBasis::New(), itk::LinearBasis::New() })
  {
    basis->SetShift(0.5);
    solver->SetBasis(basis);
    EXPECT_REFUSED(solver->Update(), "no Riesz basis");
  }
}

TEST(Synthesis, OneCoefficientGivesItsFunctionOnAnyGrid)
{
  const auto basis = KaiserBessel(1, 2.0, 0.8);
  const auto coefficients = Blank<2>(9, 0.2);
  coefficients->SetPixel({ { 5, 2 } }, 3.0F);
  const auto synthesis = itk::BasisSynthesisImageFilter<Image<2>, itk::Image<double, 2>>::New();
  synthesis->SetInput(coefficients);
  synthesis->SetBasis(basis);
  synthesis->SetSize({ { 15, 12 } });
  synthesis->SetOutputStartIndex({ { -3, 4 } });
  synthesis->SetOutputCenter(std::array{ 0.13, -0.3 }.data());
  auto sheared = synthesis->GetOutputDirection();
  sheared(0, 1) = 0.4;
  for (const auto & [spacing, direction] :
       { std::pair{ 0.2, synthesis->GetOutputDirection() }, std::pair{ 0.07, sheared } })
  {
    synthesis->SetOutputSpacing(spacing);
    synthesis->SetOutputDirection(direction);
    const std::vector<double> result = Result(synthesis);
    std::vector<double>       expected;
    for (std::size_t i = 0; i < result.size(); ++i)
    {
      const auto x =
        synthesis->GetOutput()->TransformIndexToPhysicalPoint<double>(synthesis->GetOutput()->ComputeIndex(i));
      expected.push_back(3.0 / 0.25 *
                         basis->Evaluate(At((x[0] - 0.2) / 0.25, (x[1] + 0.4) / 0.25), 2)); // T = 0.2 / 0.8
    }
    EXPECT_LT(RelativeError(result, expected), 2e-7);
  }
}
} // namespace
