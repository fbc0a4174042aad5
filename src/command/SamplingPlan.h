// What `simulate` and the operator plan alike: a scan that has not been recorded yet.
#pragma once

#include "command/ModelOptions.h"
#include "command/ScanSetup.h"
#include "itkWaveDataSimulationImageFilter.h"

namespace itk::pat
{
/** Settles a setup for data that do not exist yet. Until FitSamples(), the recording crosses the array twice. */
ScanSetup
SetupForSimulation(CommandContext & context, unsigned sourceDimension);

/** Unless --samples is given, records until the farthest source has been heard, and a tenth longer. */
void
FitSamples(const Options & options, ScanSetup & setup, const std::function<double(const Vec3 &)> & farthestFrom);

/** The simulator, as the options describe it. It still needs its input. */
template <unsigned int VDimension>
auto
MakeSimulator(CommandContext & context, const ScanSetup & setup)
{
  auto simulator = WaveDataSimulationImageFilter<Image<float, VDimension>>::New();
  simulator->SetScan(setup.Kept());
  simulator->SetBasis(ChooseBasis(context, VDimension));
  simulator->SetImageIsCoefficients(context.options.Has(Flag::Coefficients));
  simulator->SetProjector(ChooseProjector(context.options));
  simulator->SetTableRefinement(TableRefinement(context.options));
  return simulator;
}
} // namespace itk::pat
