// Lists are an array's first axes, wherever its file has them, and pairs its last.
#include "io/array/Layers.h"

#include <algorithm>
#include <cmath>

namespace itk::pat
{
namespace
{
class UnitedLayers : public Array
{
public:
  explicit UnitedLayers(ArrayPointer layers)
    : Array(*layers)
    , m_Layers(std::move(layers))
  {
    const auto dropFirst = [](auto & values) {
      values.erase(values.begin(), values.begin() + (values.empty() ? 0 : 1));
    };
    dropFirst(shape);
    dropFirst(spacing);
    dropFirst(origin);
    dropFirst(kinds);
    dropFirst(hasTimeUnit);
  }

  void
  Read(const Sizes & first, const Sizes & size, double * values) override
  {
    Sizes layerFirst = first;
    Sizes layerSize = size;
    layerFirst.insert(layerFirst.begin(), 0);
    layerSize.insert(layerSize.begin(), 1);
    std::vector<double> layer(static_cast<std::size_t>(ValueCount(size)));
    std::fill_n(values, layer.size(), 0.0);
    for (; layerFirst[0] < m_Layers->shape[0]; ++layerFirst[0])
    {
      m_Layers->Read(layerFirst, layerSize, layer.data());
      for (std::size_t n = 0; n < layer.size(); ++n)
      {
        values[n] += std::abs(layer[n]); // no two labels cancel, and a NaN stays to be refused
      }
    }
  }

private:
  ArrayPointer m_Layers;
};

class PartOfPairs : public Array
{
public:
  PartOfPairs(std::shared_ptr<Array> pairs, std::size_t part)
    : Array(*pairs)
    , m_Pairs(std::move(pairs))
    , m_Part(part)
  {
    const auto dropLast = [](auto & values) { values.resize(values.size() - (values.empty() ? 0 : 1)); };
    dropLast(shape);
    dropLast(spacing);
    dropLast(origin);
    dropLast(kinds);
    dropLast(hasTimeUnit);
    directions = Grid().axes;
  }

  void
  Read(const Sizes & first, const Sizes & size, double * values) override
  {
    Sizes partFirst = first;
    Sizes partSize = size;
    partFirst.push_back(m_Part);
    partSize.push_back(1);
    m_Pairs->Read(partFirst, partSize, values);
  }

private:
  std::shared_ptr<Array> m_Pairs;
  std::size_t            m_Part;
};
} // namespace

ArrayPointer
UniteLayers(ArrayPointer mask)
{
  while (mask->kinds.size() > 2 && mask->kinds[0] == AxisKind::List && !mask->hasTimeUnit[0])
  {
    mask = std::make_unique<UnitedLayers>(std::move(mask));
  }
  return mask;
}

ArrayPointer
PairsAsComplex(ArrayPointer pairs)
{
  const std::shared_ptr<Array> shared = std::move(pairs);
  ArrayPointer                 array = std::make_unique<PartOfPairs>(shared, 0);
  array->imaginary = std::make_shared<PartOfPairs>(shared, 1);
  return array;
}
} // namespace itk::pat
