// What is implausible about a scan, and what it does that the direct methods do not allow for.
#pragma once

#include "acquisition/TraceFacts.h"
#include "itkScanRemark.h"

namespace itk::pat
{
/** Numbers that can only be slips of the unit. The acquisition need not be usable. */
std::vector<ScanRemark>
RemarksOnUnits(const Acquisition & acquisition);

/** How well the scan serves a grid. */
std::vector<ScanRemark>
RemarksOnGrid(const Acquisition & acquisition, const Grid & grid);

/** What the traces show that the acquisition does not state. */
std::vector<ScanRemark>
RemarksOnTraces(const Acquisition & acquisition, LowFrequencies low);

/** The steps that make a better picture of a scan with these remarks, without the loss of its faint sources. */
std::vector<PhotoacousticEnums::Remedy>
RemediesFor(const std::vector<ScanRemark> & remarks, const Acquisition & acquisition, LowFrequencies low);
} // namespace itk::pat
