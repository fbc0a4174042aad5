// What the tests of the releases' C++ interface share: one small scan, and a measure of error.
// These tests stand for users' programs, so a change that needs an edit to one of them breaks those programs too.
#pragma once

#include "itkAnalyticPhantom.h"
#include "itkDetectorGeometry.h"
#include "itkPhotoacousticEnums.h"
#include "itkPhotoacousticInputError.h"
#include "itkWaveDataToImageFilter.h"

#include <cmath>
#include <gtest/gtest.h>
#include <sstream>

/** Sets a property that had another value, and reads it back. */
#define EXPECT_PROPERTY(object, name, before, after) \
  EXPECT_EQ((object)->Get##name(), before);          \
  (object)->Set##name(after);                        \
  EXPECT_EQ((object)->Get##name(), after)

/** Leaves the flag at its default. */
#define EXPECT_FLAG(object, name, before)   \
  EXPECT_EQ((object)->Get##name(), before); \
  (object)->name##On();                     \
  EXPECT_TRUE((object)->Get##name());       \
  (object)->name##Off();                    \
  EXPECT_FALSE((object)->Get##name());      \
  (object)->Set##name(before);              \
  EXPECT_EQ((object)->Get##name(), before)

namespace release
{
using Enums = itk::PhotoacousticEnums;
using Error = itk::PhotoacousticInputError;
using Image = itk::Image<float, 2>;
using Volume = itk::Image<float, 3>;
using Point = itk::Point<double, 3>;
using Numbers = std::vector<double>;
using Strings = std::vector<std::string>;
using Plain = itk::ImageToImageFilter<Image, Image>;
using Inverse = itk::WaveDataToImageFilter<Image, Image>;

constexpr double Pi = 3.14159265358979323846;

inline Point
At(double x, double y, double z = 0.0)
{
  return Point(std::array<double, 3>{ x, y, z });
}

inline itk::DetectorGeometry::Pointer
Ring(itk::SizeValueType count = 64)
{
  auto geometry = itk::DetectorGeometry::New();
  geometry->SetRing(1.0, count);
  geometry->SetSoundSpeed(1500.0);
  return geometry;
}

inline itk::AnalyticPhantom::Pointer
Phantom()
{
  auto phantom = itk::AnalyticPhantom::New();
  phantom->AddGaussian(At(0.1, -0.05), 0.12, 1.0);
  return phantom;
}

inline Image::Pointer
Traces(Enums::WaveModel wave = Enums::WaveModel::Automatic)
{
  return Phantom()->ComputeWaveData(Ring(), 75.0, 160, wave);
}

/** The phantom on a centred grid. */
template <typename TImage = Image>
typename TImage::Pointer
Truth(itk::SizeValueType size = 32, double spacing = 0.04)
{
  auto image = TImage::New();
  image->SetRegions(TImage::SizeType::Filled(size));
  image->SetSpacing(spacing);
  image->SetOrigin(typename TImage::PointType(-0.5 * static_cast<double>(size - 1) * spacing));
  image->Allocate();
  Phantom()->Draw(*image);
  return image;
}

template <typename TImage>
Numbers
Values(const TImage * image)
{
  return Numbers(image->GetBufferPointer(), image->GetBufferPointer() + image->GetBufferedRegion().GetNumberOfPixels());
}

template <typename TImage>
Numbers
Values(const itk::SmartPointer<TImage> & image)
{
  return Values(image.GetPointer());
}

template <typename TPointer>
Numbers
Result(const TPointer & filter)
{
  filter->UpdateLargestPossibleRegion();
  return Values(filter->GetOutput());
}

/** |values - factor reference| / |factor reference|; NaN, which meets no bound, if the sizes differ. */
inline double
Distance(const Numbers & values, const Numbers & reference, double factor = 1.0)
{
  double difference = 0.0;
  double norm = 0.0;
  for (std::size_t n = 0; values.size() == reference.size() && n < values.size(); ++n)
  {
    difference += std::pow(values[n] - factor * reference[n], 2);
    norm += std::pow(factor * reference[n], 2);
  }
  return std::sqrt(difference / norm);
}

/** The aliases, the base class, the name and the printing that an ITK class offers. */
template <typename TBase, typename TClass>
void
ExpectClass(const itk::SmartPointer<TClass> & object, const std::string & name)
{
  static_assert(std::is_same_v<typename TClass::Self, TClass>);
  static_assert(std::is_same_v<typename TClass::Pointer, itk::SmartPointer<TClass>>);
  static_assert(std::is_same_v<typename TClass::ConstPointer, itk::SmartPointer<const TClass>>);
  static_assert(std::is_base_of_v<TBase, typename TClass::Superclass>);
  EXPECT_EQ(object->GetNameOfClass(), name);
  EXPECT_EQ(object->CreateAnother()->GetNameOfClass(), name);
  std::ostringstream text;
  object->Print(text);
  EXPECT_NE(text.str().find(name), std::string::npos);
}

/** Sets a filter up through its base class, as a program that chooses its method at run time does. */
template <typename TFilter>
typename TFilter::Pointer
Connected(const char * name)
{
  auto filter = TFilter::New();
  ExpectClass<Inverse>(filter, name);
  const Inverse::Pointer base = filter.GetPointer();
  const auto             ring = Ring();
  base->SetInput(Traces());
  EXPECT_PROPERTY(base, Geometry, nullptr, ring.GetPointer());
  base->SetSize({ { 32, 32 } });
  base->SetOutputSpacing(0.04);
  return filter;
}

/** Each value's number and words. */
template <typename TEnum>
std::string
Words(std::initializer_list<TEnum> values)
{
  static_assert(std::is_same_v<std::underlying_type_t<TEnum>, std::uint8_t>);
  std::ostringstream text;
  for (const TEnum value : values)
  {
    text << static_cast<int>(value) << '=' << value << ' ';
  }
  return text.str();
}
} // namespace release
