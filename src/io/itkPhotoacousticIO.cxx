#include "itkPhotoacousticIO.h"

#include "core/Refuse.h"
#include "core/Text.h"
#include "io/image/ImageSink.h"
#include "io/scanner/Ipasc.h"
#include "io/text/GeometryFile.h"
#include "itkArrayFileReader.h"

namespace itk
{
using namespace pat;

namespace
{
/** Gives read(reader). The reader's warnings go to ITK's output window. */
template <typename TRead>
auto
ReadAloud(const std::string & fileName, const TRead & read)
{
  const auto reader = ArrayFileReader::New();
  reader->SetFileName(fileName);
  auto result = read(*reader);
  for (const std::string & warning : reader->GetWarnings())
  {
    OutputWindowDisplayWarningText(Text("Warning: ", warning, "\n").c_str());
  }
  return result;
}
} // namespace

DetectorGeometry::Pointer
PhotoacousticIO::ReadGeometry(const std::string & fileName, unsigned int dimension)
{
  return ReadAloud(fileName, [=](ArrayFileReader & reader) { return reader.ReadGeometry(dimension); });
}

void
PhotoacousticIO::WriteGeometry(const DetectorGeometry * geometry, const std::string & fileName)
{
  OutputStaging staging;
  WriteGeometryFile(staging.Add(fileName), *geometry);
  staging.Commit();
}

AnalyticPhantom::Pointer
PhotoacousticIO::ReadPhantom(const std::string & fileName)
{
  return ReadAloud(fileName, [](ArrayFileReader & reader) { return reader.ReadPhantom(); });
}

ChromophoreSpectra::Pointer
PhotoacousticIO::ReadSpectra(const std::string & fileName)
{
  return ReadAloud(fileName, [](ArrayFileReader & reader) {
    auto spectra = ChromophoreSpectra::New();
    reader.AddSpectraTo(spectra);
    return spectra;
  });
}

void
PhotoacousticIO::WriteIpasc(const Image<float, 2> *  traces,
                            const DetectorGeometry * geometry,
                            const std::string &      fileName,
                            WaveModel                waveModel)
{
  if (traces->GetBufferedRegion() != traces->GetLargestPossibleRegion())
  {
    Refuse("The wave data are not all in memory. Update them before they are written.");
  }
  const auto scan = PhotoacousticScan::New();
  scan->SetGeometry(geometry);
  scan->SetWaveModel(waveModel);
  OutputStaging staging;
  OpenIpascSink(staging.Add(fileName), *scan, {})->Add({ GridOf(*traces), traces->GetBufferPointer() }, {});
  staging.Commit();
}

void
PhotoacousticIO::WritePixels(const Grid &        grid,
                             const void *        pixels,
                             std::size_t         bytesPerPixel,
                             const StackLabels & labels,
                             const std::string & fileName)
{
  if (pixels == nullptr || Count(grid.size) == 0)
  {
    Refuse("The image for ", Named(fileName), " has no pixels. Update it before it is written.");
  }
  OutputStaging staging;
  const auto    sink = OpenImageSink(fileName, {}, staging);
  sink->Add({ grid, pixels, bytesPerPixel }, { "", "", { labels } });
  sink->Finish();
  staging.Commit();
}
} // namespace itk
