// The XML file in which iThera's scanners describe a scan.
#pragma once

#include "io/scanner/SliceScanner.h"
#include "itkPhotoacousticGrid.h"

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace itk::pat
{
/** In mm, MHz, nm, mJ and degrees Celsius. */
struct MsotDescription
{
  double              samplingRate = 0.0;
  std::size_t         samples = 0;
  std::vector<Vec3>   positions;
  std::vector<double> wavelengths;
  PulseLog            pulses;             /**< A number that the file does not give is NaN. */
  double              triggerDelay = 0.0; /**< In the scanner's own steps. */

  /** The bytes of the impulse response. It is empty if the file has none, and unset if they are not base64. */
  std::optional<std::string> response = "";
};

/** It refuses what is no such XML or lacks a part of it, and any document type, so that no entity is ever expanded. */
MsotDescription
ParseMsot(std::istream & xml, const std::string & name);
} // namespace itk::pat
