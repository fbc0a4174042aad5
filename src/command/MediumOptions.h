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

/** Where --attenuation leaves the sound speed at 0 MHz by default, moves it into the band if the advisor finds that
 * right, and says so. `prepare` gives the traces to judge by, if there are any. True if the scan's medium has changed.
 */
bool
SettleDispersion(CommandContext &                        context,
                 ScanSetup &                             setup,
                 const std::optional<Grid> &             grid = {},
                 const std::function<const Traces *()> & prepare = nullptr);
} // namespace itk::pat
