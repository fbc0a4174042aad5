// The HDF5 format of the International Photoacoustic Standardisation Consortium.
#pragma once

#include "core/Enums.h"
#include "io/array/Hdf5.h"
#include "io/image/ImageSink.h"
#include "io/scanner/ScannerFormats.h"

namespace itk::pat
{
constexpr const char * IpascData = "binary_time_series_data";
constexpr const char * IpascDetectors = "meta_data_device/detectors";

// IPASC has no fields for these two. Other readers pass over them.
constexpr const char * IpascStartTime = "meta_data/itkpat_start_time";
constexpr const char * IpascWave = "meta_data/itkpat_wave_model";

bool
IsIpasc(const std::string & path);

/** Fills in what the file says beside its traces. */
void
ReadIpascMetadata(const std::string & path, WaveDataInformation & information);

/** Reads the optional fields that can be applied, and names the others. `firstDetector` is a group, or empty. */
void
ReadIpascFields(const Hdf5File & file, const std::string & firstDetector, StoredScan & scan);

StoredScan
OpenIpasc(const std::string & path, const ArrayRequest & request);

/** Takes the sinograms of a stack, and writes them with the last. Without a field of view in the scan's geometry, the
 * box around the detectors is stated. */
std::unique_ptr<ImageSink>
OpenIpascSink(const std::string & path, const PhotoacousticScan & scan, const StackLabels & labels);
} // namespace itk::pat
