#include "io/scanner/ScannerFormats.h"

#include "io/scanner/Ipasc.h"

#include <algorithm>

namespace itk::pat
{
namespace
{
struct ScannerFormat
{
  const char * dataset; /**< The array that holds the wave data. */
  bool (*recognises)(const std::string & path);
  StoredScan (*open)(const std::string & path, const ArrayRequest & request);
};

const std::vector<ScannerFormat> ScannerFormats{ { "", IsMsot, OpenMsot },
                                                 { IpascData, IsIpasc, OpenIpasc },
                                                 { PatatoData, IsPatato, OpenPatato } };
} // namespace

void
Warn(WaveDataInformation & information, Concern concern, const std::string & text, const std::vector<double> & numbers)
{
  information.remarks.push_back({ concern, Severity::Warning, text, 0.0, numbers });
  information.warnings.push_back(text);
}

bool
IsScannerFile(const std::string & path)
{
  return std::any_of(ScannerFormats.begin(), ScannerFormats.end(), [&](const ScannerFormat & format) {
    return format.recognises(path);
  });
}

StoredScan
OpenScan(const std::string & path, const ArrayRequest & request)
{
  const bool raw = !request.rawType.empty() || !request.rawShape.empty() || request.rawOffset > 0;
  for (const ScannerFormat & format : ScannerFormats)
  {
    const bool wanted = request.dataset.empty() || request.dataset.find(format.dataset) != std::string::npos;
    if (!raw && wanted && format.recognises(path))
    {
      ArrayRequest own{ format.dataset };
      own.allowComplex = request.allowComplex;
      return format.open(path, own);
    }
  }
  StoredScan scan{ OpenArray(path, request) };
  scan.information.format = scan.array->format;
  return scan;
}
} // namespace itk::pat
