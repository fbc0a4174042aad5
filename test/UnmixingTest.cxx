// Spectral unmixing through the public filter: layouts, streaming, and where the wavelengths come from.
#include "Support.h"
#include "itkImageRegionIteratorWithIndex.h"
#include "itkMetaDataObject.h"
#include "itkSpectralUnmixingImageFilter.h"
#include "itkStreamingImageFilter.h"

namespace
{
using namespace test;

const std::vector<double> Wavelengths{ 700.0, 760.0, 850.0 };
constexpr std::array      OxyExtinctions{ 290.0, 586.0, 1058.0 };
constexpr std::array      DeoxyExtinctions{ 1794.28, 1548.52, 691.32 };

double
SaturationAt(itk::IndexValueType x, itk::IndexValueType other)
{
  return 0.1 * static_cast<double>(x) + 0.05 * static_cast<double>(other);
}

/** Along `axis` the wavelengths cycle. The saturation rises with x, and with the frame or the slice. */
template <typename TImage>
typename TImage::Pointer
BloodStack(const typename TImage::SizeType & size, unsigned int axis)
{
  auto stack = TImage::New();
  stack->SetRegions(size);
  stack->Allocate();
  for (itk::ImageRegionIteratorWithIndex<TImage> pixel(stack, stack->GetBufferedRegion()); !pixel.IsAtEnd(); ++pixel)
  {
    auto       index = pixel.GetIndex();
    const auto wavelength = static_cast<std::size_t>(index[axis] % 3);
    index[axis] /= 3;
    const double saturation = SaturationAt(index[0], std::accumulate(index.begin() + 2, index.end(), 0L));
    pixel.Set(2.303 * (saturation * OxyExtinctions[wavelength] + (1.0 - saturation) * DeoxyExtinctions[wavelength]));
  }
  return stack;
}

TEST(Unmixing, StreamsFrameByFrame)
{
  const auto stack = BloodStack<Image<3>>({ { 6, 5, 12 } }, 2);
  const auto filter = itk::SpectralUnmixingImageFilter<Image<3>>::New();
  filter->SetInput(stack);
  filter->SetWavelengths(Wavelengths);
  const auto streamer = itk::StreamingImageFilter<Image<3>, Image<3>>::New();
  streamer->SetInput(filter->GetOutput());
  streamer->SetNumberOfStreamDivisions(8);
  streamer->Update();
  EXPECT_EQ(stack->GetRequestedRegion(), itk::ImageRegion<3>({ { 0, 0, 9 } }, { { 6, 5, 3 } }));
  ASSERT_EQ(streamer->GetOutput()->GetBufferedRegion().GetSize(2), 16U);
  for (itk::IndexValueType frame = 0; frame < 4; ++frame)
  {
    const double     saturation = SaturationAt(5, frame);
    const std::array right{ 1.0 - saturation, saturation, 1.0, saturation };
    for (itk::IndexValueType map = 0; map < 4; ++map)
    {
      EXPECT_NEAR(streamer->GetOutput()->GetPixel({ { 5, 2, 4 * frame + map } }), right[map], 5e-7);
    }
  }
}

TEST(Unmixing, TakesEitherAxisOfFourAndAsksIfBothFit)
{
  using Doubles = itk::Image<double, 4>;
  const auto filter = itk::SpectralUnmixingImageFilter<Doubles>::New();
  filter->SetWavelengths(Wavelengths);
  filter->SetMaps({ "so2" });
  filter->SetInput(BloodStack<Doubles>({ { 4, 3, 3, 5 } }, 2));
  filter->UpdateLargestPossibleRegion();
  EXPECT_NEAR(filter->GetOutput()->GetPixel({ { 3, 1, 0, 4 } }), SaturationAt(3, 4), 5e-7);

  filter->SetInput(BloodStack<Doubles>({ { 4, 3, 6, 3 } }, 3));
  EXPECT_THROW(filter->UpdateLargestPossibleRegion(), itk::PhotoacousticInputError);
  filter->SetWavelengthAxis(3);
  filter->UpdateLargestPossibleRegion();
  EXPECT_NEAR(filter->GetOutput()->GetPixel({ { 3, 1, 5, 0 } }), SaturationAt(3, 5), 5e-7);
}

TEST(Unmixing, TakesWavelengthsThatChangeFastest)
{
  const auto filter = itk::SpectralUnmixingImageFilter<Image<3>>::New();
  filter->SetWavelengths(Wavelengths);
  for (const itk::SizeValueType rows : { 5U, 6U })
  {
    filter->SetInput(BloodStack<Image<3>>({ { 3, 4, rows } }, 0));
    filter->UpdateLargestPossibleRegion();
    EXPECT_NEAR(filter->GetOutput()->GetPixel({ { 3, 1, 4 } }), SaturationAt(0, 4), 5e-7);
    EXPECT_EQ(filter->GetWarning().empty(), rows == 5);
  }
}

TEST(Unmixing, FindsTheWavelengthsInTheDictionary)
{
  const auto stack = BloodStack<Image<3>>({ { 4, 2, 3 } }, 2);
  const auto filter = itk::SpectralUnmixingImageFilter<Image<3>>::New();
  filter->SetInput(stack);
  EXPECT_THROW(filter->Update(), itk::PhotoacousticInputError);
  itk::EncapsulateMetaData<std::string>(stack->GetMetaDataDictionary(), "photoacoustic_wavelengths", "700,760,850");
  filter->Update();
  EXPECT_NEAR(filter->GetOutput()->GetPixel({ { 3, 1, 3 } }), 0.3, 5e-7);
}

TEST(Unmixing, AMaskedPixelIsNaNInAllMaps)
{
  const auto stack = BloodStack<Image<3>>({ { 4, 2, 3 } }, 2);
  stack->SetPixel({ { 2, 1, 1 } }, NAN);
  const auto filter = itk::SpectralUnmixingImageFilter<Image<3>>::New();
  filter->SetInput(stack);
  filter->SetWavelengths(Wavelengths);
  filter->Update();
  for (itk::IndexValueType map = 0; map < 4; ++map)
  {
    EXPECT_TRUE(std::isnan(filter->GetOutput()->GetPixel({ { 2, 1, map } })));
  }
  EXPECT_NEAR(filter->GetOutput()->GetPixel({ { 3, 1, 3 } }), 0.3, 5e-7);
}

TEST(Unmixing, FollowsItsSpectra)
{
  const auto spectra = itk::ChromophoreSpectra::New();
  spectra->AddBlood();
  const auto filter = itk::SpectralUnmixingImageFilter<Image<3>>::New();
  filter->SetInput(BloodStack<Image<3>>({ { 4, 2, 3 } }, 2));
  filter->SetWavelengths(Wavelengths);
  filter->SetSpectra(spectra);
  filter->Update();
  spectra->AddChromophore("Dye", { 900.0, 600.0 }, { 4.0, 1.0 });
  filter->UpdateLargestPossibleRegion();
  EXPECT_EQ(filter->GetUsedMaps(), (std::vector<std::string>{ "hb", "hbo2", "dye", "total", "so2" }));
  EXPECT_DOUBLE_EQ(spectra->GetExtinction("dye", 750.0), 2.5);
  EXPECT_THROW(spectra->GetExtinction("hb", 249.0), itk::PhotoacousticInputError);
}

TEST(Unmixing, BuiltInSpectraHaveThePublishedFiguresAndUnits)
{
  const auto spectra = itk::ChromophoreSpectra::New();
  for (const char * name : { "hb", "hbo2", "water", "lipid", "melanin", "ICG" })
  {
    spectra->AddBuiltIn(name);
  }
  EXPECT_EQ(spectra->GetExtinction("hbo2", 250.0), 106112.0);
  EXPECT_EQ(spectra->GetExtinction("hb", 532.0), 40584.0);
  EXPECT_EQ(spectra->GetExtinction("hb", 1000.0), 206.784);
  EXPECT_EQ(spectra->GetExtinction("icg", 800.0), 182180.0);
  EXPECT_EQ(spectra->GetExtinction("icg", 950.0), 0.0);
  EXPECT_DOUBLE_EQ(spectra->GetAbsorption("water", 970.0), 0.45);
  EXPECT_DOUBLE_EQ(spectra->GetAbsorption("lipid", 930.0), 0.131);
  EXPECT_NEAR(spectra->GetAbsorption("melanin", 700.0), 213.554, 1e-4);
}
} // namespace
