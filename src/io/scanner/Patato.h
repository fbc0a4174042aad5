// The HDF5 files of PATATO, a toolbox for MSOT scans.
#pragma once

#include "io/scanner/ScannerFormats.h"

namespace itk::pat
{
constexpr const char * PatatoData = "raw_data";

bool
IsPatato(const std::string & path);

StoredScan
OpenPatato(const std::string & path, const ArrayRequest & request);
} // namespace itk::pat
