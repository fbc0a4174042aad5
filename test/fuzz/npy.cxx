#include "io/array/Npy.h"
#include "Fuzz.h"
#include "io/scanner/WaveSource.h"

void
Parse(std::string_view bytes)
{
  using namespace itk::pat;
  const NpyHeader header = ParseNpyHeader(bytes, "array");
  if (ValueCount(header.shape) * static_cast<double>(header.type.bytes) >
      static_cast<double>(bytes.size() - header.dataOffset))
  {
    return;
  }
  const std::string type = (header.type.swapped ? ">" : "<") + (header.type.kind + std::to_string(header.type.bytes));
  const itk::PhotoacousticArrayView view{ bytes.data() + header.dataOffset,
                                          type,
                                          header.shape,
                                          DenseStrides(header.shape, header.type.bytes, header.fortranOrder) };
  WaveSource                        source({ OpenMemory(view, "array"), {}, static_cast<AxisOrder>(bytes.size() % 3) },
                    { { TimeAxis::Automatic, 0, bytes.size() % 2 == 1 } });
  const itk::WaveDataInformation &  information = source.Information();
  std::vector<float>                traces(information.numberOfDetectors * information.numberOfSamples);
  source.Read(information.numberOfFrames - 1, information.numberOfWavelengths - 1, 0.0, traces.data());
}
