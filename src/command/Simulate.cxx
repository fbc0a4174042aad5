// `simulate`: an image or a phantom to wave data.
#include "command/GridChoice.h"
#include "command/Illumination.h"
#include "command/MediumOptions.h"
#include "command/SamplingPlan.h"
#include "command/SimulationInput.h"
#include "io/file/Files.h"
#include "io/scanner/Ipasc.h"
#include "itkPhantomWaveDataSource.h"
#include "itkWaveDataNoiseImageFilter.h"

namespace itk::pat
{
namespace
{
class IpascSink : public ImageSink
{
public:
  IpascSink(std::string path, const ScanSetup & setup, const Grid & view, const Illumination & light)
    : m_Path(std::move(path))
    , m_Wave(setup.wave)
    , m_Light(light)
  {
    m_Geometry->Graft(setup.geometry);
    m_Geometry->SetFieldOfView(BoundsOf(view));
  }

  /** IPASC interleaves the wavelengths, so the file is written with the last. */
  void
  Add(const Picture & picture, const Provenance & provenance) override
  {
    const auto *      samples = static_cast<const float *>(picture.pixels);
    const std::size_t pulses = m_Light.Pulses();
    m_Interleaved.resize(Count(picture.grid.size) * pulses);
    for (std::size_t n = 0; n < Count(picture.grid.size); ++n)
    {
      m_Interleaved[n * pulses + m_Added] = samples[n];
    }
    if (++m_Added == pulses)
    {
      WriteIpasc(m_Path,
                 *ImageOn<2>(picture.grid, samples),
                 m_Geometry,
                 m_Wave,
                 provenance.parameters,
                 { m_Light.wavelengths, m_Light.energies, m_Interleaved.data() });
    }
  }

private:
  std::string               m_Path;
  WaveModel                 m_Wave;
  const Illumination &      m_Light;
  std::vector<float>        m_Interleaved;
  std::size_t               m_Added = 0;
  DetectorGeometry::Pointer m_Geometry = DetectorGeometry::New();
};

std::vector<std::unique_ptr<ImageSink>>
OpenWaveOutputs(CommandContext & context, const ScanSetup & setup, const Grid & view, const Illumination & light)
{
  const Sizes                             stack(light.Pulses() > 1 ? 1 : 0, light.Pulses());
  std::vector<std::unique_ptr<ImageSink>> sinks;
  for (const std::string & output : context.outputs)
  {
    if (Extension(output) != ".hdf5" && Extension(output) != ".h5")
    {
      sinks.push_back(OpenImageSink(output, stack, *context.staging));
      continue;
    }
    sinks.push_back(std::make_unique<IpascSink>(context.staging->Add(output), setup, view, light));
    if (setup.startTime != 0.0)
    {
      context.Warn(
        "IPASC has no field for a start time. itkpat stores it and reads it back, but other programs will take "
        "it to be 0.");
    }
  }
  if (context.keepResult)
  {
    Axes axes = TraceAxes(setup.geometry->GetNumberOfDetectors(), setup.Times());
    axes.insert(axes.begin(), stack.size(), { "wavelength", "nm", light.wavelengths });
    sinks.push_back(context.KeepAs(axes));
  }
  return sinks;
}

/** The filter that gives the wave data: by the closed form if there is one, which needs plain water. */
ImageSource<Traces>::Pointer
MakeSource(CommandContext & context, const ScanSetup & setup, SimulationInput & input)
{
  if (input.phantom && !setup.medium)
  {
    context.WarnIdle({ Flag::Basis, Flag::Kb, Flag::Shift, Flag::Coefficients, Flag::Projector },
                     "on sources with a closed form");
    auto exact = PhantomWaveDataSource::New();
    exact->SetPhantom(input.phantom);
    SetRecording(*exact, context, setup);
    return exact;
  }
  const Grid grid = input.phantom ? input.Rasterize(setup) : input.grid;
  return WithDimension(input.grid.dimension, [&](auto dimension) -> ImageSource<Traces>::Pointer {
    auto simulator = MakeSimulator<dimension>(context, setup);
    simulator->SetInput(ImageOn<dimension>(grid, input.pixels.data()));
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
WriteTruth(SimulationInput & input, ImageSink & sink, const Provenance & provenance)
{
  if (input.phantom)
  {
    input.pixels.assign(Count(input.grid.size), 0.0F);
    input.phantom->Draw(*ImageOn<3>(input.grid, input.pixels.data()));
  }
  sink.Add({ input.grid, input.pixels.data() }, provenance);
  sink.Finish();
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
  const std::string what =
    input.phantom
      ? Text(sources, sources == 1 ? " source" : " sources", setup.medium ? " drawn on a fine grid" : " in closed form")
      : GridText(input.grid);
  return Text(what,
              light.wavelengths.empty() ? "" : Text(", as blood at ", light.Pulses(), " wavelength(s)"),
              "; ",
              setup.RecordingText(),
              ", ",
              setup.SpeedText(),
              ", wave ",
              setup.wave);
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
  setup.medium = ChooseMedium(context, setup, input.grid);
  FitSamples(options, setup, [&](const Vec3 & detector) { return input.FarthestFrom(detector); });
  const Illumination light(options, input.phantom ? input.phantom->GetSources().size() : 1);

  const auto sinks = OpenWaveOutputs(context, setup, input.grid, light);
  const auto truth =
    options.Has(Flag::Truth) ? OpenImageSink(options.String(Flag::Truth), {}, *context.staging) : nullptr;
  ProjectorKind projector = ProjectorKind::Automatic;
  std::string   summary;
  Provenance    provenance;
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
    provenance = { options.CommandLine() + " | " + summary };
    for (const auto & sink : sinks)
    {
      sink->Add({ GridOf(*traces), traces->GetBufferPointer() },
                { provenance.parameters, Text(setup.wave), { light.wavelengths } });
    }
  }
  for (const auto & sink : sinks)
  {
    sink->Finish();
  }
  if (truth)
  {
    WriteTruth(input, *truth, provenance);
  }
  context.Note(summary);
  context.findings.Add("detectors", setup.geometry->GetNumberOfDetectors());
  context.findings.Add("samples", setup.samples);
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
