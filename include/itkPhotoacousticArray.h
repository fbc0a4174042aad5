#ifndef itkPhotoacousticArray_h
#define itkPhotoacousticArray_h

#include <cstddef>
#include <string>
#include <vector>

namespace itk
{
/** Numbers in the caller's memory, described as NumPy describes them. They must stay there while they are in use. */
struct PhotoacousticArrayView
{
  const void *                data = nullptr;
  std::string                 type = "float32"; /**< Such as "int16", "float64" or ">u2". */
  std::vector<std::size_t>    shape{};
  std::vector<std::ptrdiff_t> strides{}; /**< In bytes; none means row-major order. */

  /** Of the last axes, in the order of the shape, where they are known: mm for an image, microseconds for time. */
  std::vector<double> spacing{};
  std::vector<double> origin{};
};

/** A result in row-major order. */
struct PhotoacousticArray
{
  struct Axis
  {
    std::string         name; /**< "frame", "wavelength", "map", "z", "y", "x", "detector" or "time". */
    std::string         unit;
    std::vector<double> coordinates;
  };

  std::vector<Axis>  axes;
  std::vector<float> values;
};
} // namespace itk

#endif
