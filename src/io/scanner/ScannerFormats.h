// Files that hold a whole scan: wave data, and how they were recorded. ScannerFormats.cxx has the table of those.
#pragma once

#include "core/Enums.h"
#include "io/Formats.h"
#include "io/scanner/AxisRoles.h"
#include "io/scanner/Poses.h"
#include "itkWaveDataFileReader.h"

namespace itk::pat
{
/** Factors that the stored values have been multiplied by. An empty list stands for 1. */
struct Gains
{
  double              overall = 1.0;
  std::vector<double> ofDetectors{};
  std::vector<double> ofSamples{}; /**< For one trace, or for each. */
};

/** Pulse energies in J, where it takes the roles of the axes to tell which sinogram each belongs to. */
struct StoredEnergies
{
  std::vector<double> joules{};
  Sizes               shape{};
};

/** Wave data as they are stored, and what their file says beside them. */
struct StoredScan
{
  ArrayPointer        array;
  WaveDataInformation information{};
  AxisOrder           order = AxisOrder::Free;
  Measurements        measurements{};
  Gains               gains{};
  StoredEnergies      energies{};
  bool                holdsImages = false; /**< By its own word, it holds no wave data. */
};

/** Adds a warning to what a file says. */
void
Warn(WaveDataInformation &       information,
     Concern                     concern,
     const std::string &         text,
     const std::vector<double> & numbers = {});

bool
IsScannerFile(const std::string & path);

/** A scanner's file as such; any other, or one of whose other arrays is asked for, as a bare array. */
StoredScan
OpenScan(const std::string & path, const ArrayRequest & request);

/** True for a .msot file, for the .bin beside one, and for a folder that holds one. */
bool
IsMsot(const std::string & path);

StoredScan
OpenMsot(const std::string & path, const ArrayRequest & request);

constexpr const char * PatatoData = "raw_data";

bool
IsPatato(const std::string & path);

StoredScan
OpenPatato(const std::string & path, const ArrayRequest & request);
} // namespace itk::pat
