#pragma once

#include "command/ScanSetup.h"
#include "method/ForwardModel.h"

// What the simulator and the operator plan alike.

namespace itk::pat
{
/** Settles a setup for data that do not exist yet. Until FitSamples(), the recording crosses the array twice. */
ScanSetup
SetupForSimulation(CommandContext & context, unsigned sourceDimension);

/** Unless --samples is given, records until the farthest source has been heard, and a tenth longer. */
void
FitSamples(const Options & options, ScanSetup & setup, const std::function<double(const Vec3 &)> & farthestFrom);

ForwardModel
PlanModel(CommandContext & context, const Acquisition & acquisition, const Grid & grid, const Workers & workers);
} // namespace itk::pat
