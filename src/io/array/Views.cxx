// Each view reads the same box from its source, and then rearranges or converts it.
#include "io/array/Views.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
class TransposedArray : public Array
{
public:
  TransposedArray(ArrayPointer source, Sizes order)
    : Array(*source)
    , m_Source(std::move(source))
    , m_Order(std::move(order))
  {
    std::transform(
      m_Order.begin(), m_Order.end(), shape.begin(), [&](std::size_t axis) { return m_Source->shape[axis]; });
  }

  void
  Read(const Sizes & first, const Sizes & size, double * values) override
  {
    Sizes sourceFirst(size.size());
    Sizes sourceSize(size.size());
    for (std::size_t n = 0; n < size.size(); ++n)
    {
      sourceFirst[m_Order[n]] = first[n];
      sourceSize[m_Order[n]] = size[n];
    }
    std::vector<double> box(static_cast<std::size_t>(ValueCount(size)));
    m_Source->Read(sourceFirst, sourceSize, box.data());
    const Strides dense = DenseStrides(sourceSize, sizeof(double), false);
    Strides       strides(size.size());
    std::transform(m_Order.begin(), m_Order.end(), strides.begin(), [&](std::size_t axis) { return dense[axis]; });
    OpenMemory({ box.data(), "f8", size, strides }, name)->Read(Sizes(size.size()), size, values);
  }

private:
  ArrayPointer m_Source;
  Sizes        m_Order;
};

class RescaledArray : public Array
{
public:
  RescaledArray(ArrayPointer source, double slope, double intercept)
    : Array(*source)
    , m_Source(std::move(source))
    , m_Slope(slope)
    , m_Intercept(intercept)
  {}

  void
  Read(const Sizes & first, const Sizes & size, double * values) override
  {
    m_Source->Read(first, size, values);
    Rescale(size, values);
  }

  void
  ReadImaginary(const Sizes & first, const Sizes & size, double * values) override
  {
    m_Source->ReadImaginary(first, size, values);
    if (isComplex)
    {
      Rescale(size, values);
    }
  }

private:
  void
  Rescale(const Sizes & size, double * values) const
  {
    const auto count = static_cast<std::size_t>(ValueCount(size));
    std::transform(values, values + count, values, [&](double value) { return m_Slope * value + m_Intercept; });
  }

  ArrayPointer m_Source;
  double       m_Slope;
  double       m_Intercept;
};
} // namespace

ArrayPointer
Transposed(ArrayPointer array, const Sizes & order)
{
  return std::make_unique<TransposedArray>(std::move(array), order);
}

ArrayPointer
Rescaled(ArrayPointer array, double slope, double intercept)
{
  return std::make_unique<RescaledArray>(std::move(array), slope, intercept);
}
} // namespace itk::pat
