// The types of numbers, and the arrays whose values lie evenly in a file or in memory.
#include "io/array/Array.h"

#include "core/Memory.h"
#include "core/Refuse.h"
#include "core/Text.h"
#include "io/array/Boxes.h"
#include "io/file/Files.h"
#include "itkByteSwapper.h"

#include <algorithm>
#include <cstring>
#include <fstream>
#include <functional>
#include <limits>
#include <map>
#include <numeric>

namespace itk::pat
{
namespace
{
constexpr std::size_t LongestRun = 1 << 17; // bytes

/** IEEE 754 half precision. */
struct Half
{
  std::uint16_t bits;

  explicit operator double() const
  {
    const int    exponent = (bits >> 10U) & 0x1F;
    const int    fraction = bits & 0x3FF;
    const double special = fraction == 0 ? HUGE_VAL : std::numeric_limits<double>::quiet_NaN();
    const double size =
      exponent == 0x1F ? special : std::ldexp(exponent == 0 ? fraction : fraction + 0x400, std::max(exponent, 1) - 25);
    return bits >= 0x8000 ? -size : size;
  }
};

template <typename T>
void
ConvertAs(const char * source, std::ptrdiff_t stride, std::size_t count, bool swapped, double * target)
{
  for (std::size_t i = 0; i < count; ++i)
  {
    const char * at = source + static_cast<std::ptrdiff_t>(i) * stride;
    T            value{};
    if (swapped)
    {
      std::reverse_copy(at, at + sizeof(T), reinterpret_cast<char *>(&value));
    }
    else
    {
      std::memcpy(&value, at, sizeof(T));
    }
    target[i] = static_cast<double>(value);
  }
}

class StridedArray : public Array
{
public:
  /** Gives the bytes from an offset on; at least `count` of them stay valid until the next call. */
  using Fetch = std::function<const char *(std::ptrdiff_t offset, std::size_t count)>;

  StridedArray(const NumberType & type, const Sizes & sizes, const Strides & strides, Fetch fetch, bool inMemory)
    : m_Type(type)
    , m_Strides(strides.empty() ? DenseStrides(sizes, type.ValueBytes(), false) : strides)
    , m_Fetch(std::move(fetch))
  {
    shape = sizes;
    isInMemory = inMemory;
    if (type.isComplex)
    {
      const auto other = std::make_shared<StridedArray>(*this);
      other->m_Start = static_cast<std::ptrdiff_t>(type.bytes);
      imaginary = other;
    }
  }

  bool
  CopyFloats(const Sizes & first, const Sizes & size, float * values) override
  {
    const Strides dense = DenseStrides(size, sizeof(float), false);
    bool          plain = m_Type.kind == 'f' && m_Type.bytes == sizeof(float) && !m_Type.swapped && !m_Type.IsScaled();
    const std::ptrdiff_t start = m_Start + OffsetOf(first, m_Strides);
    for (std::size_t axis = 0; axis < size.size(); ++axis)
    {
      plain = plain && (size[axis] == 1 || m_Strides[axis] == dense[axis]);
    }
    for (std::size_t done = 0, bytes = dense[0] * size[0]; plain && done < bytes; done += LongestRun)
    {
      const std::size_t count = std::min(LongestRun, bytes - done);
      std::memcpy(values + done / sizeof(float), m_Fetch(start + static_cast<std::ptrdiff_t>(done), count), count);
    }
    return plain;
  }

  void
  Read(const Sizes & first, const Sizes & size, double * values) override
  {
    // The box is walked in the order of the source, in runs along its fastest axis that has more than one value.
    Sizes order(size.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](std::size_t a, std::size_t b) {
      return std::make_pair(size[a] == 1, std::abs(m_Strides[a])) <
             std::make_pair(size[b] == 1, std::abs(m_Strides[b]));
    });
    const Strides        targetStrides = DenseStrides(size, 1, false);
    const std::size_t    along = order[0];
    const std::ptrdiff_t stride = m_Strides[along];
    std::vector<double>  run(
      std::clamp<std::size_t>(LongestRun / std::max<std::size_t>(std::abs(stride), 1), 1, size[along]));
    for (Sizes index(size.size()); index[order.back()] < size[order.back()];)
    {
      const std::ptrdiff_t source = m_Start + OffsetOf(first, m_Strides) + OffsetOf(index, m_Strides);
      const std::ptrdiff_t target = OffsetOf(index, targetStrides);
      const std::size_t    count = std::min(run.size(), size[along] - index[along]);
      const bool           direct = targetStrides[along] == 1;
      m_Type.Convert(
        m_Fetch(source, (count - 1) * stride + m_Type.bytes), stride, count, direct ? values + target : run.data());
      for (std::size_t i = 0; !direct && i < count; ++i)
      {
        values[target + static_cast<std::ptrdiff_t>(i) * targetStrides[along]] = run[i];
      }
      index[along] += count;
      for (std::size_t n = 0; n + 1 < order.size() && index[order[n]] == size[order[n]]; ++n)
      {
        index[order[n]] = 0;
        ++index[order[n + 1]];
      }
    }
  }

private:
  NumberType     m_Type;
  Strides        m_Strides;
  Fetch          m_Fetch;
  std::ptrdiff_t m_Start = 0; /**< Of this part within each value, in bytes. */
};

/** A stretch of a file that moves to where it is asked for. */
class FileWindow
{
public:
  FileWindow(const std::string & path, std::uint64_t start)
    : m_Path(path)
    , m_File(path, std::ios::binary)
    , m_Start(start)
  {}

  const char *
  Fetch(std::ptrdiff_t offset, std::size_t count)
  {
    if (offset < m_Offset || offset + static_cast<std::ptrdiff_t>(count) > m_Offset + m_Filled)
    {
      m_Bytes.resize(2 * LongestRun);
      m_File.clear();
      m_File.seekg(static_cast<std::streamoff>(m_Start) + offset)
        .read(m_Bytes.data(), static_cast<std::streamsize>(m_Bytes.size()));
      m_Offset = offset;
      m_Filled = m_File.gcount();
      if (m_Filled < static_cast<std::ptrdiff_t>(count))
      {
        Refuse("The file ", Named(m_Path), " was cut short while it was being read.");
      }
    }
    return m_Bytes.data() + (offset - m_Offset);
  }

private:
  std::string       m_Path;
  std::ifstream     m_File;
  std::uint64_t     m_Start;
  std::vector<char> m_Bytes;
  std::ptrdiff_t    m_Offset = 0;
  std::ptrdiff_t    m_Filled = 0;
};

void
RequireValues(const Sizes & shape, const std::string & name)
{
  if (shape.empty() || ValueCount(shape) == 0.0)
  {
    Refuse(name,
           shape.empty() ? " is a single number, not an array."
                         : " holds no values: its shape is " + ShapeText(shape) + ".");
  }
}
} // namespace

std::optional<std::size_t>
AsCount(std::optional<double> number)
{
  constexpr double LargestExact = 9e15;
  if (!number || !(*number >= 0.0 && *number < LargestExact) || *number != std::floor(*number))
  {
    return {};
  }
  return static_cast<std::size_t>(*number);
}

std::optional<NumberType>
NumberType::Parse(const std::string & text)
{
  const std::string lower = Lower(text);
  std::string_view  name = lower;
  const bool        bigHost = ByteSwapper<int>::SystemIsBigEndian();
  bool              big = bigHost;
  if (!name.empty() && std::string_view("<>=|").find(name[0]) != std::string_view::npos)
  {
    big = name[0] == '>' || (big && name[0] != '<');
    name.remove_prefix(1);
  }
  else if (name != "double" && name != "single" && (EndsWith(name, "be") || EndsWith(name, "le")))
  {
    big = EndsWith(name, "be");
    name.remove_suffix(2);
  }
  const std::map<std::string_view, std::string_view> aliases{
    { "double", "f8" }, { "single", "f4" }, { "float", "f4" }, { "b1", "u1" }, { "bool", "u1" }
  };
  name = aliases.count(name) != 0 ? aliases.at(name) : name;
  const std::map<std::string_view, Sizes> partBytes{ { "int", { 1, 2, 4, 8 } },
                                                     { "uint", { 1, 2, 4, 8 } },
                                                     { "float", { 2, 4, 8, sizeof(long double) } },
                                                     { "complex", { 4, 8, sizeof(long double) } } };
  for (const auto & [word, sizes] : partBytes)
  {
    for (const std::size_t bytes : sizes)
    {
      const bool       isComplex = word == "complex";
      const NumberType type{ isComplex ? 'f' : word[0], bytes, big != bigHost, isComplex };
      if (name == word[0] + std::to_string(type.ValueBytes()) ||
          name == std::string(word) + std::to_string(8 * type.ValueBytes()))
      {
        return type;
      }
    }
  }
  return {};
}

void
NumberType::Convert(const char * source, std::ptrdiff_t stride, std::size_t count, double * target) const
{
  using Converters = std::array<decltype(&ConvertAs<float>), 5>;
  constexpr Converters Floats{ nullptr, ConvertAs<Half>, ConvertAs<float>, ConvertAs<double>, ConvertAs<long double> };
  constexpr Converters Signed{
    ConvertAs<std::int8_t>, ConvertAs<std::int16_t>, ConvertAs<std::int32_t>, ConvertAs<std::int64_t>
  };
  constexpr Converters Unsigned{
    ConvertAs<std::uint8_t>, ConvertAs<std::uint16_t>, ConvertAs<std::uint32_t>, ConvertAs<std::uint64_t>
  };
  const std::size_t slot = bytes > 8 ? 4 : (bytes == 8 ? 3 : bytes / 2);
  (kind == 'f' ? Floats : (kind == 'i' ? Signed : Unsigned))[slot](source, stride, count, swapped, target);
  if (IsScaled())
  {
    std::transform(target, target + count, target, [this](double stored) { return slope * stored + intercept; });
  }
}

bool
Array::HasSpacing() const
{
  return !spacing.empty() && std::count(spacing.begin(), spacing.end(), 0.0) == 0;
}

std::vector<double>
Array::ReadAll()
{
  RequireMemory(12.0 * ValueCount(shape),
                Text("Reading the ", ShapeText(shape), " values of ", name),
                "Check that it is the right file.");
  std::vector<double> values(ValuesIn(shape));
  Read(Sizes(shape.size()), shape, values.data());
  return values;
}

std::vector<double>
Array::ReadImage()
{
  std::vector<double> values = ReadAll();
  for (std::size_t row = 0; topRowFirst && row < shape[0] / 2; ++row)
  {
    double * upper = &values[row * shape[1]];
    std::swap_ranges(upper, upper + shape[1], &values[(shape[0] - 1 - row) * shape[1]]);
  }
  return values;
}

void
RefuseComplex(const std::string & name)
{
  Refuse(name,
         " is complex, but real numbers are needed. If these are IQ wave data, give the frequency that they were mixed "
         "down from with --demodulation.");
}

ArrayPointer
OpenStrided(const std::string & path,
            std::uint64_t       offset,
            const NumberType &  type,
            const Sizes &       shape,
            const Strides &     strides)
{
  RequireValues(shape, Named(path));
  const double needed = static_cast<double>(offset) + ValueCount(shape) * static_cast<double>(type.ValueBytes());
  if (const std::uint64_t size = InputSize(path); needed > static_cast<double>(size))
  {
    Refuse("The file ",
           Named(path),
           " is cut short, or its header is wrong: ",
           ShapeText(shape),
           " values need ",
           ExactText(needed),
           " bytes, but it has ",
           size,
           ". Save or copy it again.");
  }
  const auto fetch = [window = std::make_shared<FileWindow>(path, offset)](std::ptrdiff_t at, std::size_t count) {
    return window->Fetch(at, count);
  };
  ArrayPointer array = std::make_unique<StridedArray>(type, shape, strides, fetch, false);
  array->name = Named(path);
  return array;
}

ArrayPointer
OpenBytes(std::string bytes, const NumberType & type, const Sizes & shape, const Strides & strides)
{
  const auto fetch = [kept = std::make_shared<const std::string>(std::move(bytes))](std::ptrdiff_t at, std::size_t) {
    return kept->data() + at;
  };
  return std::make_unique<StridedArray>(type, shape, strides, fetch, true);
}

ArrayPointer
OpenMemory(const PhotoacousticArrayView & view,
           const std::string &            name,
           std::shared_ptr<const void>    owner,
           bool                           allowComplex)
{
  const std::optional<NumberType> type = NumberType::Parse(view.type);
  if (!type)
  {
    Refuse(name, " has the type ", Quoted(view.type), ", but must hold real numbers.");
  }
  if (type->isComplex && !allowComplex)
  {
    RefuseComplex(name);
  }
  RequireValues(view.shape, name);
  if (view.data == nullptr || (!view.strides.empty() && view.strides.size() != view.shape.size()) ||
      view.spacing.size() > view.shape.size() || view.origin.size() != view.spacing.size())
  {
    Refuse(name, " needs data, a stride for every axis or none, and as many origins as spacings.");
  }
  const auto   fetch = [data = static_cast<const char *>(view.data),
                      kept = std::move(owner)](std::ptrdiff_t at, std::size_t) { return data + at; };
  ArrayPointer array = std::make_unique<StridedArray>(*type, view.shape, view.strides, fetch, true);
  array->name = name;
  array->format = "array";
  if (!view.spacing.empty())
  {
    array->spacing.assign(view.shape.size() - view.spacing.size(), 1.0);
    array->origin.assign(array->spacing.size(), 0.0);
    array->spacing.insert(array->spacing.end(), view.spacing.begin(), view.spacing.end());
    array->origin.insert(array->origin.end(), view.origin.begin(), view.origin.end());
  }
  return array;
}
} // namespace itk::pat
