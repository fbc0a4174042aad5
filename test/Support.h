#pragma once

#include "itkAnalyticPhantom.h"

#include <gtest/gtest.h>

#include <numeric>
#include <random>

namespace test
{
template <unsigned int VDimension>
using Image = itk::Image<float, VDimension>;
using Traces = Image<2>;
using Point = itk::Point<double, 3>;
using Wave = itk::PhotoacousticEnums::WaveModel;
using Solver = itk::PhotoacousticEnums::Solver;
using StopReason = itk::PhotoacousticEnums::StopReason;

constexpr double Pi = 3.14159265358979323846;

inline Point
At(double x, double y, double z = 0.0)
{
  return itk::pat::Vec3(x, y, z).data();
}

/** Detectors at a radius of 1 mm, with sound at 1 mm/us: lengths and times are then the same numbers. */
inline itk::DetectorGeometry::Pointer
Surround(unsigned int dimension, itk::SizeValueType count)
{
  auto geometry = itk::DetectorGeometry::New();
  dimension == 2 ? geometry->SetRing(1.0, count) : geometry->SetSphere(1.0, count);
  geometry->SetSoundSpeed(1000.0);
  return geometry;
}

inline itk::AnalyticPhantom::Pointer
Gaussians(unsigned int dimension)
{
  const double third = dimension == 3 ? 1.0 : 0.0;
  auto         phantom = itk::AnalyticPhantom::New();
  phantom->AddGaussian(At(0.2, 0.1, -0.1 * third), 0.13, 1.0);
  phantom->AddGaussian(At(-0.25, -0.2, 0.15 * third), 0.1, -0.6);
  return phantom;
}

/** An image of zeros, centred on the origin. */
template <unsigned int VDimension>
typename Image<VDimension>::Pointer
Blank(std::size_t size, double spacing)
{
  auto image = Image<VDimension>::New();
  image->SetRegions(itk::Size<VDimension>::Filled(size));
  image->SetSpacing(itk::Vector<double, VDimension>(spacing));
  image->SetOrigin(itk::Point<double, VDimension>(-0.5 * static_cast<double>(size - 1) * spacing));
  image->Allocate(true);
  return image;
}

template <typename TImage>
std::vector<double>
Values(const TImage * image)
{
  return { image->GetBufferPointer(), image->GetBufferPointer() + image->GetBufferedRegion().GetNumberOfPixels() };
}

/** Updates a filter, and gives its output's pixels. */
template <typename TPointer>
std::vector<double>
Result(const TPointer & filter)
{
  filter->UpdateLargestPossibleRegion();
  return Values(filter->GetOutput());
}

/** The phantom on an image's grid. */
template <typename TImage>
std::vector<double>
Truth(const itk::AnalyticPhantom * phantom, const TImage * grid)
{
  auto image = TImage::New();
  image->CopyInformation(grid);
  image->SetRegions(grid->GetLargestPossibleRegion());
  image->Allocate();
  phantom->Draw(*image);
  return Values(image.GetPointer());
}

inline double
Dot(const std::vector<double> & a, const std::vector<double> & b)
{
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

inline double
RelativeError(std::vector<double> values, const std::vector<double> & reference)
{
  if (values.size() != reference.size())
  {
    return HUGE_VAL;
  }
  std::transform(values.begin(), values.end(), reference.begin(), values.begin(), std::minus<>());
  return std::sqrt(Dot(values, values) / Dot(reference, reference));
}

template <typename TImage>
void
Randomize(TImage & image, unsigned int seed)
{
  std::mt19937 random(seed);
  std::generate_n(image.GetBufferPointer(), image.GetBufferedRegion().GetNumberOfPixels(), [&] {
    return std::uniform_real_distribution<float>(-1.0F, 1.0F)(random);
  });
  image.Modified();
}

/** A filter from wave data to a centred grid. */
template <typename TFilter, typename TTraces>
typename TFilter::Pointer
Make(const TTraces &               traces,
     const itk::DetectorGeometry * geometry,
     std::size_t                   size,
     double                        spacing,
     Wave                          wave = Wave::Automatic)
{
  auto filter = TFilter::New();
  filter->SetInput(traces);
  filter->SetGeometry(geometry);
  filter->SetSize(TFilter::SizeType::Filled(size));
  filter->SetOutputSpacing(spacing);
  filter->SetWaveModel(wave);
  return filter;
}

/** The description of the input error that a call throws; empty if it throws none. */
template <typename TCall>
std::string
Refusal(const TCall & call)
{
  try
  {
    call();
  }
  catch (const itk::PhotoacousticInputError & error)
  {
    return error.GetDescription();
  }
  return {};
}
} // namespace test

#define EXPECT_REFUSED(statement, words)                                     \
  {                                                                          \
    const std::string message = test::Refusal([&] { statement; });           \
    EXPECT_NE(message.find(words), std::string::npos) << "Got: " << message; \
  }                                                                          \
  static_assert(true)
