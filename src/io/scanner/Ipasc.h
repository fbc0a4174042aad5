#pragma once

#include "acquisition/Acquisition.h"
#include "io/array/Hdf5.h"
#include "itkWaveDataFileReader.h"

namespace itk::pat
{
constexpr const char * IpascData = "binary_time_series_data";

bool
IsIpasc(const std::string & path);

/** Fills in what the file says beside its traces. */
void
ReadIpascMetadata(const std::string & path, WaveDataInformation & information);

/** One frame [detector][time]. `view` gives the field of view, if there is one. */
void
WriteIpasc(const std::string &         path,
           const float *               traces,
           const Acquisition &         acquisition,
           const std::optional<Grid> & view,
           const std::string &         parameters);
} // namespace itk::pat
