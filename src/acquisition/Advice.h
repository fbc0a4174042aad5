#pragma once

#include "acquisition/Acquisition.h"

#include <string>

namespace itk::pat
{
/** The ways in which a scan breaks what the direct methods assume, as phrases; none if it does not. */
std::vector<std::string>
BrokenAssumptions(const Acquisition & acquisition, const Grid & grid);

/** The share of the detectors whose recording covers the arrival from a point. */
double
ShareHearing(const Acquisition & acquisition, const Vec3 & point);
} // namespace itk::pat
