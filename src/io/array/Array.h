#pragma once

#include "itkPhotoacousticArray.h"
#include "itkPhotoacousticGrid.h"

#include <cstdint>
#include <memory>
#include <optional>

namespace itk::pat
{
using Sizes = std::vector<std::size_t>;

using Strides = std::vector<std::ptrdiff_t>;

/** The strides of an array without gaps, whose values are `unit` apart. */
Strides
DenseStrides(const Sizes & shape, std::size_t unit, bool firstAxisFastest);

std::string
ShapeText(const Sizes & shape);

/** The number of values, safe from overflow. */
double
ValueCount(const Sizes & shape);

struct NumberType
{
  char        kind; /**< 'f', 'i' or 'u'. */
  std::size_t bytes;
  bool        swapped;

  /** From NumPy's "<f4", or from "float32", "int16be" and the like; nothing if it is no real number type. */
  static std::optional<NumberType>
  Parse(const std::string & text);

  void
  Convert(const char * source, std::ptrdiff_t stride, std::size_t count, double * target) const;
};

/** An array of real numbers in a file or in memory, which is read in parts. */
class Array
{
public:
  virtual ~Array() = default;

  /** Reads the box from `first` with the given size, in row-major order. */
  virtual void
  Read(const Sizes & first, const Sizes & size, double * values) = 0;

  /** The same by a plain copy, if the box is one run of native floats. Else it reads nothing, and gives false. */
  virtual bool
  CopyFloats(const Sizes & /*first*/, const Sizes & /*size*/, float * /*values*/)
  {
    return false;
  }

  std::vector<double>
  ReadAll();

  /** The same for an image, whose y rises from row to row. */
  std::vector<double>
  ReadImage();

  std::string name;                     /**< For messages. */
  std::string format;                   /**< For the user. */
  Sizes       shape;                    /**< As its owner indexes it. */
  bool        firstAxisFastest = false; /**< In the file, as for MATLAB. */

  bool topRowFirst = false; /**< As an image, it has +y upward. */
  bool readsInSlabs = true; /**< False if many small reads cost much more than a large one. */

  /** Where the format has them: the spacing and origin of each axis, in the order of the shape. */
  std::vector<double> spacing;
  std::vector<double> origin;
  std::array<Vec3, 3> directions = Grid().axes; /**< Of the last three axes, the last first. */

  /** The axis that a table's header or its column of times marks as time. */
  std::optional<std::size_t> timeAxis;

  /** What the numbers along a table's side and top say, should that axis be time. */
  struct Ticks
  {
    double first = 0.0; /**< In steps. */
    double step = 0.0;  /**< In microseconds; 0 if no unit is given. */
  };
  std::array<Ticks, 2> ticks{};

  std::string              unit; /**< Of the values, if the file names one. */
  std::string              wave; /**< The wave model, which our own files record. */
  std::vector<std::string> warnings;
};

using ArrayPointer = std::unique_ptr<Array>;

/** Numbers that lie evenly in a file. It refuses a file that is too short for them. */
ArrayPointer
OpenStrided(const std::string & path,
            std::uint64_t       offset,
            const NumberType &  type,
            const Sizes &       shape,
            bool                firstAxisFastest);

/** `owner` is kept for as long as the array is. */
ArrayPointer
OpenMemory(const PhotoacousticArrayView & view, const std::string & name, std::shared_ptr<const void> owner = nullptr);
} // namespace itk::pat
