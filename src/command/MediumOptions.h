// From --body, --tissue-speed, --speed-map and --attenuation to a medium, and from --find and "auto" to what is sought.
#pragma once

#include "command/ScanSetup.h"

namespace itk::pat
{
/** Nothing, for a command that does not calibrate. The range of speeds is left at its default. */
CalibrationRequest
SoughtBy(const CommandContext & context);

/** What is given of the medium, or else the scan's own map; null for plain water. An array with no grid of its own lies
 * on `grid`. */
AcousticMedium::Pointer
ChooseMedium(CommandContext & context, const ScanSetup & setup, const Grid & grid);

/** Gives the setup its medium, and gives the grid that goes with that. */
Grid
ChooseMediumAndGrid(CommandContext & context, ScanSetup & setup);
} // namespace itk::pat
