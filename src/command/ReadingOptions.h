// From the options to the settings of the reader of wave data.
#pragma once

#include "command/ScanSetup.h"

namespace itk::pat
{
/** True if the options place the detectors, so that those of the file do not count. */
bool
PlacesDetectors(const Options & options);

/** Tells the reader what to open, and how. */
void
SetUpReader(CommandContext & context, const ScanSetup & setup, WaveDataFileReader & reader);

/** Makes the traces of a raster's two axes follow a table of detectors, whichever of the axes that runs along first. */
void
FollowRowsOfTable(const DetectorGeometry & table, WaveDataFileReader & reader);

/** Gives the context the scanner's impulse response, unless the options have their own or the command needs none. */
void
TakeResponseOfScanner(CommandContext & context, WaveDataFileReader & reader);

/** Dividing by pulse energies changes an image's scale, so it is the default only where no earlier version gave one. */
bool
DividesByDefault(const Options & options, const WaveDataInformation & file);

/** What --pulse-energy asks for. A list may also be one for the chosen frames and wavelengths alone. */
void
ChoosePulseEnergies(CommandContext &     context,
                    const Sizes &        frames,
                    const Sizes &        wavelengths,
                    WaveDataFileReader & reader);

/** In nm: one for each of the file's wavelengths, or those that its frames cycle through. None if they are not known.
 */
std::vector<double>
NameWavelengths(const Options & options, const WaveDataInformation & file);
} // namespace itk::pat
