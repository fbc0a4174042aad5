// iThera's MSOT scans: XML in Scan.msot, the traces in Scan.bin, and the impulse response in Scan.irf or in the XML.
#pragma once

#include "io/scanner/ScannerFormats.h"

namespace itk::pat
{
/** True for a .msot file, for the .bin beside one, and for a folder that holds one. */
bool
IsMsot(const std::string & path);

StoredScan
OpenMsot(const std::string & path, const ArrayRequest & request);
} // namespace itk::pat
