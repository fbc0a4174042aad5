// The iterative filter's contract with ITK, on a grid that holds only a part of the object.
#include "Support.h"

#include "itkIterativeReconstructionImageFilter.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <vector>

namespace test
{
namespace
{
class Region : public testing::Test
{
protected:
  using Filter = itk::IterativeReconstructionImageFilter<Traces>;

  Region()
  {
    phantom->AddGaussian(At(0.0, 0.0), 0.05, 1.0);
    phantom->AddGaussian(At(0.5, 0.1), 0.05, 3.0);
    phantom->AddGaussian(At(-0.1, 0.05), 0.25, 0.5);
    filter = Make<Filter>(phantom->ComputeWaveData(geometry, 80.0, 180, Wave::Sheet), geometry, 25, 0.015, Wave::Sheet);
  }

  double
  Error()
  {
    const std::vector<double> result = Result(filter);
    return RelativeError(result, Truth(phantom.GetPointer(), filter->GetOutput()));
  }

  itk::DetectorGeometry::Pointer geometry = Surround(2, 96);
  itk::AnalyticPhantom::Pointer  phantom = itk::AnalyticPhantom::New();
  Filter::Pointer                filter;
};

TEST_F(Region, MayBeTurnedAndAnisotropic)
{
  auto direction = filter->GetOutputDirection();
  direction(0, 0) = direction(1, 1) = std::cos(0.5);
  direction(0, 1) = -(direction(1, 0) = std::sin(0.5));
  filter->SetOutputDirection(direction);
  filter->SetOutputSpacing(std::array{ 0.015, 0.025 }.data());
  filter->SetOutputCenter(std::array{ 0.1, -0.03 }.data());
  EXPECT_LT(Error(), 0.02);
}

TEST_F(Region, ReportsOnlyTheStepsThatCount)
{
  unsigned int steps = 0;
  filter->AddObserver(itk::IterationEvent(), [&](const itk::EventObject &) { ++steps; });
  filter->Update();
  EXPECT_GT(steps, 0U);
  EXPECT_EQ(steps, filter->GetElapsedIterations());
}

TEST_F(Region, ReportsProgressAndAbortsInTheSurvey)
{
  std::vector<float> progress;
  bool               abort = true;
  filter->AddObserver(itk::ProgressEvent(), [&](const itk::EventObject &) {
    progress.push_back(filter->GetProgress());
    filter->SetAbortGenerateData(abort && progress.back() > 0.5F);
  });
  EXPECT_THROW(filter->Update(), itk::ProcessAborted);
  abort = false;
  progress.clear();
  EXPECT_LT(Error(), 0.02);
  EXPECT_TRUE(std::is_sorted(progress.begin(), progress.end()));
  EXPECT_EQ(progress.back(), 1.0F);
}
} // namespace
} // namespace test
