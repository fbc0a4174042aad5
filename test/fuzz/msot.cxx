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
  PulseLog log;
  for (const MsotDescription::Pulse & pulse : scan.pulses)
  {
    log.energies.push_back(pulse.energy);
    log.temperatures.push_back(pulse.temperature);
    log.slices.push_back(pulse.slice);
  }
  TakePulses(log, scan.pulses.size() / scan.wavelengths.size(), scan.wavelengths.size(), information);
  const std::string   stored = scan.response.value_or("");
  std::vector<double> response(stored.size() / sizeof(double));
  for (std::size_t n = 0; n < response.size(); ++n)
  {
    std::memcpy(&response[n], &stored[n * sizeof(double)], sizeof(double));
  }
  TakeImpulseResponse(response, "scan", scan.samples, information);
}
