// An array of numbers in a file or in memory, with what its file says about its axes.
#pragma once

#include "core/Sizes.h"
#include "itk/Labels.h"
#include "itkPhotoacousticArray.h"
#include "itkPhotoacousticGrid.h"

#include <cstdint>
#include <memory>
#include <optional>

namespace itk::pat
{
/** A number in a header as a size or an offset; nothing unless it is whole, not negative, and exact in a double. */
std::optional<std::size_t>
AsCount(std::optional<double> number);

/** How stored bytes become a number. */
struct NumberType
{
  char        kind;  /**< 'f', 'i' or 'u'. */
  std::size_t bytes; /**< Of each part, if it is complex. */
  bool        swapped;
  bool        isComplex = false; /**< The imaginary part follows the real one. */
  double      slope = 1.0;       /**< Each part stands for slope * stored + intercept. */
  double      intercept = 0.0;

  /** From NumPy's "<f4", or from "complex64", "int16be" and the like; nothing if it is no type of number. */
  static std::optional<NumberType>
  Parse(const std::string & text);

  [[nodiscard]] std::size_t
  ValueBytes() const
  {
    return (isComplex ? 2 : 1) * bytes;
  }

  [[nodiscard]] bool
  IsScaled() const
  {
    return slope != 1.0 || intercept != 0.0;
  }

  void
  Convert(const char * source, std::ptrdiff_t stride, std::size_t count, double * target) const;
};

/** What a file says that an axis is. */
enum class AxisKind
{
  Unknown,
  Time,  /**< The samples of a trace. */
  Space, /**< The file states a unit of length for it. */
  List   /**< Frames or the like. */
};

/** An array of numbers in a file or in memory, which is read in parts. */
class Array
{
public:
  virtual ~Array() = default;

  /** Reads the box from `first` with the given size, in row-major order. Of complex numbers, the real part. */
  virtual void
  Read(const Sizes & first, const Sizes & size, double * values) = 0;

  /** Read() by a plain copy, if the box is one run of native floats. Else it reads nothing, and gives false. */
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

  /** False if the file leaves the spacing of an axis open. */
  [[nodiscard]] bool
  HasSpacing() const;

  /** We write the dimension of images, and the wave model of traces. */
  [[nodiscard]] bool
  IsLabelledAsImages() const
  {
    return labels.dimension != 0 && wave.empty();
  }

  std::string name;                     /**< For messages. */
  std::string format;                   /**< For the user. */
  Sizes       shape;                    /**< As its owner indexes it. */
  bool        firstAxisFastest = false; /**< In the file, as for MATLAB. */

  std::shared_ptr<Array> imaginary; /**< The other part, if the numbers are complex. */

  bool isInMemory = false;
  bool topRowFirst = false; /**< As an image, it has +y upward. */
  bool readsInSlabs = true; /**< False if many small reads cost much more than a large one. */

  /** Where the format has them: the spacing and origin of each axis, in the order of the shape. Units that
   * the file states are already turned into mm and microseconds. A spacing that it does not state is 0. */
  std::vector<double> spacing;
  std::vector<double> origin;
  std::array<Vec3, 3> directions = Grid().axes; /**< Of the last three axes, the last first. */

  /** For each axis in the order of the shape; or empty. */
  std::vector<AxisKind> kinds;
  std::vector<bool>     hasTimeUnit;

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
  Labels                   labels;
  std::vector<std::string> warnings;
};

using ArrayPointer = std::unique_ptr<Array>;

/** For a complex array where a real one is needed. */
[[noreturn]] void
RefuseComplex(const std::string & name);

/** Numbers that lie in a file without gaps: the last axis fastest, unless there are strides, which are in bytes. It
 * refuses a file that is too short for them. */
ArrayPointer
OpenStrided(const std::string & path,
            std::uint64_t       offset,
            const NumberType &  type,
            const Sizes &       shape,
            const Strides &     strides = {});

/** The same for bytes in memory, of which there must be enough. */
ArrayPointer
OpenBytes(std::string bytes, const NumberType & type, const Sizes & shape, const Strides & strides = {});

/** `owner` is kept for as long as the array is. */
ArrayPointer
OpenMemory(const PhotoacousticArrayView & view,
           const std::string &            name,
           std::shared_ptr<const void>    owner = nullptr,
           bool                           allowComplex = false);
} // namespace itk::pat
