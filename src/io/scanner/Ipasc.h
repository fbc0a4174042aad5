// The HDF5 format of the International Photoacoustic Standardisation Consortium.
#pragma once

#include "core/Enums.h"
#include "io/array/Hdf5.h"
#include "io/scanner/ScannerFormats.h"

namespace itk::pat
{
constexpr const char * IpascData = "binary_time_series_data";

bool
IsIpasc(const std::string & path);

/** Fills in what the file says beside its traces. */
void
ReadIpascMetadata(const std::string & path, WaveDataInformation & information);

StoredScan
OpenIpasc(const std::string & path, const ArrayRequest & request);

/** The pulses of a frame: in nm and mJ, each with one entry for each sinogram, or none. */
struct IpascPulses
{
  std::vector<double> wavelengths{};
  std::vector<double> energies{};

  /** For several pulses: all sinograms, as [detector][time][pulse]. `traces` then only gives their sampling. */
  const float * interleaved = nullptr;
};

/** One frame that is in memory. Without a field of view in the geometry, the box around the detectors is stated. */
void
WriteIpasc(const std::string &      path,
           const Image<float, 2> &  traces,
           const DetectorGeometry * geometry,
           WaveModel                wave,
           const std::string &      parameters,
           const IpascPulses &      pulses = {});
} // namespace itk::pat
