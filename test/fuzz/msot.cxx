#include "Fuzz.h"
#include "io/scanner/MsotXml.h"
#include "io/scanner/SliceScanner.h"
#include "itk/Convert.h"

#include <cstring>
#include <sstream>

void
Parse(std::string_view bytes)
{
  using namespace itk::pat;
  std::istringstream       xml{ std::string(bytes) };
  const MsotDescription    scan = ParseMsot(xml, "scan");
  itk::WaveDataInformation information;
  information.positions = ToPoints(scan.positions);
  const std::size_t wavelengths = scan.wavelengths.size();
  TakePulses(scan.pulses, scan.pulses.wavelengths.size() / wavelengths, wavelengths, information);
  const std::string   stored = scan.response.value_or("");
  std::vector<double> response(stored.size() / sizeof(double));
  for (std::size_t n = 0; n < response.size(); ++n)
  {
    std::memcpy(&response[n], &stored[n * sizeof(double)], sizeof(double));
  }
  TakeImpulseResponse(response, "scan", scan.samples, information);
}
