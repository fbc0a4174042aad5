// Files that hold a whole scan: wave data, and how they were recorded. ScannerFormats.cxx has the table of those.
#pragma once

#include "io/Formats.h"
#include "itkWaveDataFileReader.h"

namespace itk::pat
{
/** Wave data as they are stored, and what their file says beside them. */
struct StoredScan
{
  ArrayPointer        array;
  WaveDataInformation information{};
  bool                ipascOrder = false; /**< The axes are detector, time, wavelength and frame, or the reverse. */
};

/** A scanner's file as such; any other, or one of whose other arrays is asked for, as a bare array. */
StoredScan
OpenScan(const std::string & path, const ArrayRequest & request);
} // namespace itk::pat
