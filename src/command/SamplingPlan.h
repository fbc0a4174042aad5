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

/** Tells a source of wave data who records them, and how. */
template <typename TSource>
void
SetRecording(TSource & source, CommandContext & context, const ScanSetup & setup)
{
  source.SetGeometry(setup.geometry);
  source.SetTransducer(ChooseTransducer(context));
  source.SetWaveModel(setup.wave);
  source.SetSamplingRate(setup.samplingRate);
  source.SetStartTime(setup.startTime);
  source.SetNumberOfSamples(setup.samples);
}

/** The simulator, as the options describe it. It still needs its input. */
template <unsigned int VDimension>
auto
MakeSimulator(CommandContext & context, const ScanSetup & setup)
{
  auto simulator = WaveDataSimulationImageFilter<Image<float, VDimension>>::New();
  SetRecording(*simulator, context, setup);
  simulator->SetMedium(setup.medium);
  simulator->SetBasis(ChooseBasis(context, VDimension));
  simulator->SetImageIsCoefficients(context.options.Has(Flag::Coefficients));
  simulator->SetProjector(ChooseProjector(context.options));
  simulator->SetTableRefinement(TableRefinement(context.options));
  return simulator;
}
} // namespace itk::pat
