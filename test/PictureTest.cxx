// The writers of pictures, judged by the dots that they leave in a PNG.
// Needs IO.
#include "Support.h"
#include "itkOverlayPictureWriter.h"
#include "itkPNGImageIO.h"

#include <array>
#include <cmath>
#include <filesystem>
#include <functional>

namespace
{
using namespace test;
using Rgb = std::array<int, 3>;

struct Png
{
  explicit Png(const std::string & path)
  {
    const auto io = itk::PNGImageIO::New();
    io->SetFileName(path);
    io->ReadImageInformation();
    width = io->GetDimensions(0);
    height = io->GetDimensions(1);
    bytes.resize(io->GetImageSizeInBytes());
    io->Read(bytes.data());
  }

  [[nodiscard]] Rgb
  At(std::size_t x, std::size_t y) const
  {
    const std::size_t first = 3 * (y * width + x);
    return { bytes.at(first), bytes.at(first + 1), bytes.at(first + 2) };
  }

  std::size_t                width;
  std::size_t                height;
  std::vector<unsigned char> bytes;
};

/** 50 pixels a side, which an overlay enlarges ten times. */
template <unsigned int VDimension = 2>
typename Image<VDimension>::Pointer
Drawn(const std::function<double(std::size_t x, std::size_t y, std::size_t z)> & value)
{
  const auto image = Blank<VDimension>(50, 0.1);
  for (std::size_t i = 0; i < image->GetBufferedRegion().GetNumberOfPixels(); ++i)
  {
    image->GetBufferPointer()[i] = static_cast<float>(value(i % 50, i / 50 % 50, i / 2500));
  }
  return image;
}

/** The dot at the middle of a pixel, in an overlay without a label. */
Rgb
Over(const Png & png, std::size_t x, std::size_t y)
{
  return png.At(16 + 10 * x + 5, 16 + 10 * (49 - y) + 5);
}

class Pictures : public testing::Test
{
protected:
  ~Pictures() override
  {
    std::error_code ignored;
    std::filesystem::remove(path, ignored);
  }

  template <typename TWriter>
  Png
  Written(const TWriter & writer) const
  {
    writer->SetFileName(path);
    writer->Update();
    return Png(path);
  }

  const std::string path =
    std::filesystem::temp_directory_path() / ("photoacoustic-" + std::to_string(std::random_device()()) + ".png");
  const Image<2>::Pointer whiteOnTheRight = Drawn([](auto x, auto, auto) { return x >= 25; });
};

// Half of each end of the colour bar, and of its middle, over black.
constexpr Rgb Lowest{ 15, 30, 128 };
constexpr Rgb Middle{ 20, 115, 30 };
constexpr Rgb Highest{ 128, 15, 10 };

TEST_F(Pictures, DecibelsWithTheArrayAtTheTop)
{
  const auto geometry = itk::DetectorGeometry::New();
  geometry->SetLine(0.3, 16);
  const auto image = Drawn([](auto, auto y, auto) { return -std::pow(0.1, static_cast<double>(y)); });
  image->SetOrigin(itk::Point<double, 2>(1.0));
  const auto writer = itk::PictureWriter<Image<2>>::New();
  writer->SetInput(image);
  writer->SetDynamicRange(60.0);
  writer->DepthDownOn();
  EXPECT_REFUSED(Written(writer), "needs the detectors' geometry");
  writer->SetGeometry(geometry);
  const Png png = Written(writer);
  for (std::size_t row = 0; row < 5; ++row)
  {
    EXPECT_EQ(png.bytes.at(50 * row), (std::array{ 255, 170, 85, 0, 0 }[row]));
  }
  writer->SetDynamicRange(-3.0);
  EXPECT_REFUSED(Written(writer), "dynamic range");
}

TEST_F(Pictures, AnOverlayBlendsItsMapWithYUpward)
{
  const auto writer = itk::OverlayPictureWriter<Image<2>>::New();
  writer->SetInput(whiteOnTheRight);
  writer->SetMap(Drawn([](auto, auto y, auto) { return y == 20 ? NAN : (y < 25 ? 1500.0 : 1560.0); }));
  Png png = Written(writer);
  EXPECT_EQ(Over(png, 3, 3), Lowest);
  EXPECT_EQ(Over(png, 3, 45), Highest);
  EXPECT_EQ(Over(png, 45, 45), (Rgb{ 255, 143, 138 }));
  EXPECT_EQ(Over(png, 3, 20), (Rgb{ 0, 0, 0 }));
  constexpr std::size_t Bar = 16 + 500 + 16;
  EXPECT_EQ(png.At(Bar, 16), Highest);
  EXPECT_EQ(png.At(Bar, 515), Lowest);

  writer->SetRange(1450.0, 1550.0);
  writer->SetColorMask(Drawn([](auto x, auto, auto) { return x < 10; }));
  writer->SetOutlineMask(Drawn([](auto, auto y, auto) { return y < 10; }));
  png = Written(writer);
  EXPECT_EQ(Over(png, 3, 3), Middle);
  EXPECT_EQ(Over(png, 3, 45), Highest);
  EXPECT_EQ(Over(png, 15, 3), (Rgb{ 0, 0, 0 }));
  for (std::size_t row = 410; row < 422; ++row)
  {
    EXPECT_EQ(png.At(150, row)[0], row == 415 || row == 416 ? 255 : 0) << row;
  }

  writer->SetLabel("sound speed (m/s)");
  EXPECT_EQ(Written(writer).height, png.height + 30);
}

TEST_F(Pictures, AnOverlayShowsTheMiddleSliceEvenIfItIsConstant)
{
  const auto writer = itk::OverlayPictureWriter<Image<3>>::New();
  writer->SetInput(Drawn<3>([](auto x, auto, auto z) { return z != 25 || x >= 25; }));
  for (const double value : { 0.0, 1500.0 })
  {
    writer->SetMap(Drawn<3>([=](auto x, auto, auto z) { return z == 25 ? value : static_cast<double>(x); }));
    EXPECT_EQ(Over(Written(writer), 3, 3), Middle);
  }
}

TEST_F(Pictures, ARefusedOverlayLeavesTheOldFile)
{
  const auto writer = itk::OverlayPictureWriter<Image<2>>::New();
  EXPECT_REFUSED(Written(writer), "needs an input");
  writer->SetInput(whiteOnTheRight);
  EXPECT_REFUSED(Written(writer), "needs a map");
  writer->SetMap(whiteOnTheRight);
  const Png old = Written(writer);

  writer->SetOutlineMask(Blank<2>(40, 0.1));
  EXPECT_REFUSED(Written(writer), "has 40 x 40 pixels");
  writer->SetOutlineMask(Blank<2>(50, 0.2));
  EXPECT_REFUSED(Written(writer), "origin, spacing or direction");
  writer->SetOutlineMask(nullptr);
  writer->SetRange(2.0, 1.0);
  EXPECT_REFUSED(Written(writer), "must be finite, and rise");
  writer->SetRange(1.0, 2.0);
  writer->SetOpacity(1.5);
  EXPECT_REFUSED(Written(writer), "opacity");
  writer->SetFileName("map.nrrd");
  EXPECT_REFUSED(writer->Update(), "must end in .png");
  EXPECT_EQ(Png(path).bytes, old.bytes);
}
} // namespace
