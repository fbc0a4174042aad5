// Asks the traces at which frequency the stated sound speed holds.
#pragma once

#include "acquisition/Advice.h"
#include "core/Workers.h"

namespace itk::pat
{
/** A simulator's speed holds at 0 MHz, and a measured one within the band. As the attenuation's power falls towards 1,
 * the two part without bound. This remarks on a speed that is taken at 0 MHz, if that moves the waves visibly and the
 * traces focus better with it at 1 MHz. Without traces, it remarks only on a speed that no tissue would have. */
std::optional<ScanRemark>
RemarkOnDispersion(const Acquisition & acquisition, const Grid & grid, const float * traces, const Workers & workers);
} // namespace itk::pat
