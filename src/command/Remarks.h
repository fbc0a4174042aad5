// ScanAdvisor's remarks in the command line's terms: refusals, warnings and advice, each with the flags that help.
#pragma once

#include "command/FrameSource.h"
#include "itkScanRemark.h"

namespace itk::pat
{
using Remarks = std::vector<ScanRemark>;

/** On a complete setup, and on its grid if there is one yet. */
Remarks
RemarksOn(const ScanSetup & setup, const std::optional<Grid> & grid = {});

/** Refuses a number that can only be a slip of the unit. */
void
RequirePlausibleUnits(const Remarks & remarks, const Options & options);

/** Refuses data whose axes seem to be swapped. */
void
RequireUnswappedAxes(const Remarks & remarks);

/** Refuses any other error. */
void
RequireNoError(const Remarks & remarks);

/** Passes on the warnings, and says what would do better than the method. It judges the sinogram that was prepared
 * last, if there is one. */
void
Advise(CommandContext & context, const FrameSource & frames, const Grid & grid, Method method);
} // namespace itk::pat
