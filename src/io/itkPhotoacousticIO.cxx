#include "itkPhotoacousticIO.h"

#include "core/Refuse.h"
#include "io/file/Files.h"
#include "io/image/ImageSink.h"
#include "io/scanner/Ipasc.h"
#include "io/text/Detectors.h"
#include "io/text/GeometryFile.h"
#include "io/text/PhantomTable.h"
#include "io/text/SpectraTable.h"
#include "itkDetectorLayout.h"

namespace itk
{
using namespace pat;

namespace
{
/** Its warnings go to ITK's output window. */
Table
ReadTableAloud(const std::string & fileName)
{
  Table table = ParseTable(ReadBytes(fileName), Named(fileName));
  for (const std::string & warning : table.warnings)
  {
    OutputWindowDisplayWarningText(Text("Warning: ", warning, "\n").c_str());
  }
  return table;
}
} // namespace

DetectorGeometry::Pointer
PhotoacousticIO::ReadGeometry(const std::string & fileName, unsigned int dimension)
{
  const DetectorFile file = ReadDetectorFile(fileName, "", "");
  if (file.warning)
  {
    OutputWindowDisplayWarningText(("Warning: " + *file.warning + "\n").c_str());
  }
  if (file.geometry && (dimension == 0 || dimension == file.geometry->GetDimension()))
  {
    return file.geometry;
  }
  const auto layout = DetectorLayout::New();
  layout->SetPositions(file.positions);
  DetectorGeometry::Pointer geometry = layout->MakeGeometry(dimension != 0 ? dimension : file.dimension);
  geometry->SetSoundSpeed(file.geometry ? file.geometry->GetSoundSpeed() : 0.0);
  return geometry;
}

void
PhotoacousticIO::WriteGeometry(const DetectorGeometry * geometry, const std::string & fileName)
{
  Staging staging;
  WriteGeometryFile(staging.Add(fileName), *geometry);
  staging.Commit();
}

AnalyticPhantom::Pointer
PhotoacousticIO::ReadPhantom(const std::string & fileName)
{
  return PhantomFromTable(ReadTableAloud(fileName));
}

ChromophoreSpectra::Pointer
PhotoacousticIO::ReadSpectra(const std::string & fileName)
{
  auto spectra = ChromophoreSpectra::New();
  AddSpectraFromTable(ReadTableAloud(fileName), *spectra);
  return spectra;
}

void
PhotoacousticIO::WriteIpasc(const Image<float, 2> *  traces,
                            const DetectorGeometry * geometry,
                            const std::string &      fileName,
                            WaveModel                waveModel)
{
  Staging staging;
  pat::WriteIpasc(staging.Add(fileName), *traces, geometry, waveModel, "");
  staging.Commit();
}

void
PhotoacousticIO::WritePixels(const Grid &        grid,
                             const void *        pixels,
                             std::size_t         bytesPerPixel,
                             const std::string & fileName)
{
  if (pixels == nullptr || Count(grid.size) == 0)
  {
    Refuse("The image for ", Named(fileName), " has no pixels. Update it before it is written.");
  }
  Staging    staging;
  const auto sink = OpenImageSink(fileName, {}, staging);
  sink->Add({ grid, pixels, bytesPerPixel }, {});
  sink->Finish();
  staging.Commit();
}
} // namespace itk
