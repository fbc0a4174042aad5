#ifndef itkPhotoacousticImageAccess_h
#define itkPhotoacousticImageAccess_h

#include "itkImage.h"
#include "itkPhotoacousticEngine.h"

#include <algorithm>
#include <type_traits>

/** Between ITK's images and the plain grids and floats of the numerics. Private, as is all of itk::pat. */
namespace itk::pat
{
inline Vec3
ToVec3(const FixedArray<double, 3> & v)
{
  return { v[0], v[1], v[2] };
}

inline Point<double, 3>
ToPoint(const Vec3 & v)
{
  return { v.data() };
}

inline itk::Vector<double, 3>
ToVector(const Vec3 & v)
{
  return { v.data() };
}

template <unsigned int VDimension>
Grid
GridOf(const ImageBase<VDimension> & image, const ImageRegion<VDimension> & region)
{
  static_assert(VDimension == 2 || VDimension == 3, "Images must be 2D or 3D.");
  Grid grid;
  grid.dimension = VDimension;
  Vec3 first;
  for (unsigned int axis = 0; axis < VDimension; ++axis)
  {
    grid.size[axis] = region.GetSize(axis);
    grid.spacing[axis] = image.GetSpacing()[axis];
    grid.origin[axis] = image.GetOrigin()[axis];
    first[axis] = static_cast<double>(region.GetIndex(axis));
    for (unsigned int row = 0; row < VDimension; ++row)
    {
      grid.axes[axis][row] = image.GetDirection()(row, axis);
    }
  }
  grid.origin = grid.Point(first);
  return grid;
}

template <unsigned int VDimension>
Grid
GridOf(const ImageBase<VDimension> & image)
{
  return GridOf(image, image.GetLargestPossibleRegion());
}

/** Gives an image the size, spacing, origin and direction of a grid. */
template <unsigned int VDimension>
void
SetGrid(ImageBase<VDimension> & image, const Grid & grid)
{
  typename ImageBase<VDimension>::SizeType      size;
  typename ImageBase<VDimension>::DirectionType direction;
  for (unsigned int axis = 0; axis < VDimension; ++axis)
  {
    size[axis] = grid.size[axis];
    for (unsigned int row = 0; row < VDimension; ++row)
    {
      direction(row, axis) = grid.axes[axis][row];
    }
  }
  image.SetLargestPossibleRegion(ImageRegion<VDimension>(size));
  image.SetSpacing(grid.spacing.data());
  image.SetOrigin(grid.origin.data());
  image.SetDirection(direction);
}

/** An image on a grid. It borrows `pixels`; without them it serves only as a reference. */
template <unsigned int VDimension>
typename Image<float, VDimension>::Pointer
ImageOn(const Grid & grid, const float * pixels = nullptr)
{
  auto image = Image<float, VDimension>::New();
  SetGrid(*image, grid);
  if (pixels != nullptr)
  {
    image->SetRegions(image->GetLargestPossibleRegion());
    image->GetPixelContainer()->SetImportPointer(const_cast<float *>(pixels), Count(grid.size));
  }
  return image;
}

/** The same with pixels of its own, all 0. */
template <unsigned int VDimension>
typename Image<float, VDimension>::Pointer
NewImageOn(const Grid & grid)
{
  auto image = ImageOn<VDimension>(grid);
  image->SetRegions(image->GetLargestPossibleRegion());
  image->Allocate(true);
  return image;
}

inline SampleTimes
SampleTimesOf(const ImageBase<2> & traces)
{
  const Grid grid = GridOf(traces);
  if (std::abs(grid.axes[0][0] - 1.0) + std::abs(grid.axes[1][0]) > 1e-6)
  {
    ThrowInputError(
      "The wave data's direction matrix flips or turns the time axis. Time must run forwards along axis 0.");
  }
  return { grid.origin[0], grid.spacing[0], grid.size[0] };
}

inline SampleTimes
SampledAt(double samplingRate, double startTime, std::size_t samples)
{
  if (!(samplingRate > 0.0))
  {
    ThrowInputError("The sampling rate, in MHz, must be set to a positive number.");
  }
  return { startTime, 1.0 / samplingRate, samples };
}

inline Grid
TraceGrid(const SampleTimes & time, std::size_t traces)
{
  return { 2, { time.count, traces, 1 }, { time.step, 1, 1 }, { time.start, 0, 0 } };
}

/** An image's buffered pixels as floats: its own, or a copy. */
class FloatInput
{
public:
  template <typename TImage>
  explicit FloatInput(const TImage & image)
  {
    const auto * pixels = image.GetBufferPointer();
    if constexpr (std::is_same_v<typename TImage::PixelType, float>)
    {
      m_Data = pixels;
    }
    else
    {
      m_Copy.resize(image.GetBufferedRegion().GetNumberOfPixels());
      std::transform(pixels, pixels + m_Copy.size(), m_Copy.begin(), ToFloat);
      m_Data = m_Copy.data();
    }
  }

  [[nodiscard]] const float *
  Data() const
  {
    return m_Data;
  }

private:
  const float *      m_Data = nullptr;
  std::vector<float> m_Copy;
};

/** Allocates an image's requested region, and lets fill(floats) write it. */
template <typename TImage, typename TFill>
void
FillOutput(TImage & image, const TFill & fill)
{
  static_assert(std::is_floating_point_v<typename TImage::PixelType>, "The output must have float or double pixels.");
  image.SetBufferedRegion(image.GetRequestedRegion());
  if (image.GetRequestedRegion().GetNumberOfPixels() == 0)
  {
    return;
  }
  Grid extent; // a stack's further axes count as slices
  extent.dimension = std::min(TImage::ImageDimension, 3U);
  for (unsigned int axis = 0; axis < TImage::ImageDimension; ++axis)
  {
    extent.size[std::min(axis, 2U)] *= image.GetRequestedRegion().GetSize(axis);
  }
  VerifyGrid(extent, sizeof(typename TImage::PixelType));
  image.Allocate();
  if constexpr (std::is_same_v<typename TImage::PixelType, float>)
  {
    fill(image.GetBufferPointer());
  }
  else
  {
    std::vector<float> pixels(image.GetBufferedRegion().GetNumberOfPixels());
    fill(pixels.data());
    std::copy(pixels.begin(), pixels.end(), image.GetBufferPointer());
  }
}

/** What itkSetMacro does, for a value that cannot be printed. */
template <typename TValue>
void
SetIfChanged(const Object & object, TValue & member, const TValue & value)
{
  if (member != value)
  {
    member = value;
    object.Modified();
  }
}

/** Asks for the whole of a filter's input. */
inline void
RequestAll(const DataObject * input)
{
  if (input != nullptr)
  {
    const_cast<DataObject *>(input)->SetRequestedRegionToLargestPossibleRegion();
  }
}
} // namespace itk::pat

#endif
