// Whether a medium's attenuation leaves enough of the waves to restore them.
#pragma once

#include "acquisition/Acquisition.h"
#include "itkScanRemark.h"

namespace itk::pat
{
/** The mean length of tissue, in mm, between the grid's centre and the detectors. */
double
DepthInTissue(const Acquisition & acquisition, const Grid & grid);

std::optional<ScanRemark>
RemarkOnLosses(const Acquisition & acquisition, const Grid & grid);
} // namespace itk::pat
