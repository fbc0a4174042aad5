// Whether an array that is taken to look inwards is rather a convex probe. Its positions alone cannot tell.
#pragma once

#include "acquisition/Acquisition.h"
#include "itkScanRemark.h"

namespace itk::pat
{
/** A warning if the traces, which may be null, focus behind the array. If they do not tell, a note for an array whose
 * coordinates begin at its face, as a probe's do, unless a field of view has settled the side. */
std::optional<ScanRemark>
RemarkOnFacing(const Acquisition & acquisition, const float * traces, bool hasFieldOfView);
} // namespace itk::pat
