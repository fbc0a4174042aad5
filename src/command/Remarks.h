// The library's remarks in the command line's terms: refusals, warnings and advice, each with the flags that help.
#pragma once

#include "command/CommandContext.h"
#include "itkScanAdvisor.h"

namespace itk::pat
{
/** Refuses an error, and passes on a warning or a note. */
void
Say(CommandContext & context, const ScanRemark & remark);

/** The advisor for a complete scan, and its grid if there is one yet, and perhaps a prepared sinogram. */
ScanAdvisor::Pointer
Judge(const PhotoacousticScan * scan, const std::optional<Grid> & grid = {}, const Traces * prepared = nullptr);

/** Refuses a number that can only be a slip of the unit. */
void
RequirePlausibleUnits(CommandContext & context, const ScanAdvisor & advisor);

/** Refuses if there is a remark of this concern. */
void
RequireNo(Concern concern, CommandContext & context, const ScanAdvisor & advisor);

/** Passes on the warnings, and says what would do better than the method. */
void
Advise(CommandContext & context, const ScanAdvisor & advisor, Method method);
} // namespace itk::pat
