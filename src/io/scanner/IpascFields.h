// IPASC's optional fields that bear on the image: poses, gains, pulse energies and the detectors' responses.
#pragma once

#include "io/array/Hdf5.h"
#include "io/scanner/ScannerFormats.h"

namespace itk::pat
{
/** Reads those that can be applied, and names the others. `firstDetector` is the group of one detector, or empty. */
void
ReadIpascFields(const Hdf5File & file, const std::string & firstDetector, StoredScan & scan);
} // namespace itk::pat
