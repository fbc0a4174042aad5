// What is implausible about a scan, and what it does that the direct methods do not allow for.
#pragma once

#include "acquisition/Acquisition.h"
#include "itkScanRemark.h"

namespace itk::pat
{
/** Numbers that can only be slips of the unit. The acquisition need not be usable. */
std::vector<ScanRemark>
RemarksOnUnits(const Acquisition & acquisition);

/** How well the scan serves a grid. */
std::vector<ScanRemark>
RemarksOnGrid(const Acquisition & acquisition, const Grid & grid);
} // namespace itk::pat
