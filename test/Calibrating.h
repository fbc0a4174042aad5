// What the tests of CalibrationImageFilter share.
#pragma once

#include "Recording.h"
#include "itkCalibrationImageFilter.h"

namespace test
{
constexpr double Water = 1490.0;

template <unsigned int VDimension>
using Calibration = itk::CalibrationImageFilter<Traces, Image<VDimension>>;

/** It seeks nothing yet. */
template <unsigned int VDimension>
typename Calibration<VDimension>::Pointer
Calibrate(const Recording & stated, const itk::SmartPointer<itk::Image<float, VDimension>> & grid)
{
  auto filter = Calibration<VDimension>::New();
  Connect(stated.Prepare(), *filter, grid);
  return filter;
}

/** Updates the filter, and expects it to be sure of its results. */
template <typename TPointer>
void
ExpectConfidence(const TPointer & filter)
{
  filter->Update();
  EXPECT_GT(filter->GetConfidence(), 0.7);
  for (const std::string & warning : filter->GetWarnings())
  {
    EXPECT_EQ(warning.find("agree"), std::string::npos) << warning;
  }
}

/** The last update's estimate of something that it sought. */
template <typename TPointer>
itk::CalibrationEstimate
EstimateOf(const TPointer & filter, itk::CalibrationEstimate::Parameter parameter)
{
  for (const itk::CalibrationEstimate & estimate : filter->GetEstimates())
  {
    if (estimate.parameter == parameter)
    {
      return estimate;
    }
  }
  throw std::logic_error("That was not sought.");
}

template <typename TPointer>
Pixels
ImageThrough(const itk::AcousticMedium * medium, const Recording & recording, const TPointer & grid)
{
  const auto filter = Reconstruct(recording.Prepare(), grid);
  filter->SetMedium(medium);
  return Result(filter);
}
} // namespace test
