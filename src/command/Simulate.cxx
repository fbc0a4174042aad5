// `simulate`: an image or a phantom to wave data.
#include "command/GridChoice.h"
#include "command/Illumination.h"
#include "command/MediumOptions.h"
#include "command/Outputs.h"
#include "command/SamplingPlan.h"
#include "command/SimulationInput.h"
#include "itkPhantomWaveDataSource.h"
#include "itkWaveDataNoiseImageFilter.h"

namespace itk::pat
{
namespace
{
StackOutput
OpenOutput(CommandContext & context, const ScanSetup & setup, const Grid & view, const Illumination & light)
{
  const auto geometry = DetectorGeometry::New(); // an IPASC file states where its source was
  geometry->Graft(&setup.Geometry());
  geometry->SetFieldOfView(BoundsOf(view));
  const auto scan = PhotoacousticScan::New();
  scan->Graft(setup.scan);
  scan->SetGeometry(geometry);
  scan->SetPulseEnergies(light.energies);

  StackLabels labels{ light.wavelengths };
  labels.waveModel = scan->GetWaveModel();
  labels.shape.assign(light.Pulses() > 1 ? 1 : 0, light.Pulses());
  StackOutput output(context, context.outputs, labels, scan);
  Axes        axes = setup.TraceAxes(geometry->GetNumberOfDetectors());
  axes.insert(axes.begin(), labels.shape.size(), { "wavelength", "nm", light.wavelengths });
  output.KeepAs(axes);

  const auto isIpasc = [](const std::string & name) { return IsAmong(Extension(name), { ".hdf5", ".h5" }); };
  if (scan->GetStartTime() != 0.0 && std::any_of(context.outputs.begin(), context.outputs.end(), isIpasc))
  {
    context.Warn("IPASC has no field for a start time. itkpat stores it and reads it back, but other programs will "
                 "take it to be 0.");
  }
  return output;
}

/** The filter that gives the wave data: by the closed form if there is one, which needs plain water. */
ImageSource<Traces>::Pointer
MakeSource(CommandContext & context, const ScanSetup & setup, SimulationInput & input)
{
  if (input.phantom && setup.scan->GetMedium() == nullptr)
  {
    context.WarnIdle({ Flag::Basis, Flag::Kb, Flag::Shift, Flag::Coefficients, Flag::Projector },
                     "on sources with a closed form");
    auto exact = PhantomWaveDataSource::New();
    exact->SetPhantom(input.phantom);
    exact->SetScan(setup.scan);
    return exact;
  }
  return WithDimension(input.grid.dimension, [&](auto dimension) -> ImageSource<Traces>::Pointer {
    auto simulator = MakeSimulator<dimension>(context, setup);
    simulator->SetInput(input.phantom ? input.phantom->DrawFinely<dimension>(setup.scan)
                                      : ImageOn<dimension>(input.grid, input.pixels.data()));
    return simulator;
  });
}

/** Automatic for a closed form, which needs none. */
ProjectorKind
UsedProjector(const ImageSource<Traces> * source, unsigned dimension)
{
  return WithDimension(dimension, [source](auto known) {
    const auto * simulator = dynamic_cast<const WaveDataSimulationImageFilter<Image<float, known>> *>(source);
    return simulator != nullptr ? simulator->GetUsedProjector() : ProjectorKind::Automatic;
  });
}

void
WriteTruth(SimulationInput & input, StackOutput & output, const std::string & summary)
{
  if (input.phantom)
  {
    input.pixels.assign(Count(input.grid.size), 0.0F);
    input.phantom->Draw(*ImageOn<3>(input.grid, input.pixels.data()));
  }
  output.Add(input.grid, input.pixels.data(), summary);
}

/** It warns of traces that are all zero. */
const Traces *
WithNoise(CommandContext & context, WaveDataNoiseImageFilter<Traces> & noise, const Traces * traces)
{
  const float * samples = traces->GetBufferPointer();
  if (std::all_of(
        samples, samples + traces->GetBufferedRegion().GetNumberOfPixels(), [](float value) { return value == 0.0F; }))
  {
    context.Warn("The wave data are all zero: no source is heard during the recording.");
  }
  if (noise.GetNoiseRatio() == 0.0)
  {
    return traces;
  }
  noise.SetInput(traces);
  noise.Update();
  return noise.GetOutput();
}

std::string
Summary(const SimulationInput & input, const ScanSetup & setup, const Illumination & light)
{
  const std::size_t sources = input.phantom ? input.phantom->GetSources().size() : 0;
  const std::string what = input.phantom
                             ? Text(sources,
                                    sources == 1 ? " source" : " sources",
                                    setup.scan->GetMedium() != nullptr ? " drawn on a fine grid" : " in closed form")
                             : GridText(input.grid);
  return Text(what,
              light.wavelengths.empty() ? "" : Text(", as blood at ", light.Pulses(), " wavelength(s)"),
              "; ",
              setup.RecordingText(),
              ", ",
              setup.SpeedText(),
              ", wave ",
              setup.scan->GetWaveModel());
}
} // namespace

void
Simulate(CommandContext & context)
{
  const Options & options = context.options;
  context.RequireOutput();
  const auto noise = WaveDataNoiseImageFilter<Traces>::New();
  noise->SetNoiseRatio(options.Number(Flag::Noise).value_or(0.0));
  noise->SetSeed(options.Integer(Flag::Seed, 0).value_or(0));
  if (noise->GetNoiseRatio() < 0.0)
  {
    options.Reject(Flag::Noise, "must not be negative");
  }
  SimulationInput input(context);
  ScanSetup       setup = SetupForSimulation(context, input.Dimension());
  input.Place(context, setup);
  setup.scan->SetMedium(ChooseMedium(context, setup, input.grid));
  FitSamples(options, setup, [&](const Vec3 & detector) { return input.FarthestFrom(detector); });
  SettleDispersion(context, setup);
  const Illumination light(options, input.phantom ? input.phantom->GetSources().size() : 1);

  StackOutput   output = OpenOutput(context, setup, input.grid, light);
  StackOutput   truth(context, options.String(Flag::Truth), input.grid.dimension);
  ProjectorKind projector = ProjectorKind::Automatic;
  std::string   summary;
  const double  share = 1.0 / static_cast<double>(light.Pulses());
  for (std::size_t pulse = 0; pulse < light.Pulses(); ++pulse)
  {
    SimulationInput lit = input.Scaled(light.Factors(pulse));
    const auto      source = MakeSource(context, setup, lit);
    context.Update(*source, share * static_cast<double>(pulse), share * static_cast<double>(pulse + 1));
    const Traces * traces = WithNoise(context, *noise, source->GetOutput());
    noise->SetSeed(noise->GetSeed() + 1);

    projector = UsedProjector(source, input.grid.dimension);
    summary = Summary(input, setup, light) + (projector == ProjectorKind::Fourier ? ", fourier projector" : "");
    output.Add(GridOf(*traces), traces->GetBufferPointer(), summary);
  }
  if (options.Has(Flag::Truth))
  {
    WriteTruth(input, truth, summary);
  }
  context.Note(summary);
  context.findings.Add("detectors", setup.Geometry().GetNumberOfDetectors());
  context.findings.Add("samples", setup.Times().count);
  setup.Report(context.findings);
  if (!light.wavelengths.empty())
  {
    context.findings.Add("wavelength_values", light.wavelengths, "nm");
  }
  if (!light.energies.empty())
  {
    context.findings.Add("pulse_energies", light.energies, "mJ");
  }
  if (projector != ProjectorKind::Automatic)
  {
    context.findings.Add("projector", Text(projector));
  }
  if (context.keepResult)
  {
    setup.ReportPositions(context.findings);
  }
}
} // namespace itk::pat
