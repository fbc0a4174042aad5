// `simulate`: an image or a phantom to wave data.
#include "command/GridChoice.h"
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
  IpascSink(std::string path, const ScanSetup & setup, const Grid & view)
    : m_Path(std::move(path))
    , m_Wave(setup.wave)
  {
    m_Geometry->Graft(setup.geometry);
    m_Geometry->SetFieldOfView(BoundsOf(view));
  }

  void
  Add(const Picture & picture, const Provenance & provenance) override
  {
    const auto traces = ImageOn<2>(picture.grid, static_cast<const float *>(picture.pixels));
    WriteIpasc(m_Path, *traces, m_Geometry, m_Wave, provenance.parameters);
  }

private:
  std::string               m_Path;
  WaveModel                 m_Wave;
  DetectorGeometry::Pointer m_Geometry = DetectorGeometry::New();
};

std::vector<std::unique_ptr<ImageSink>>
OpenOutputs(CommandContext & context, const ScanSetup & setup, const Grid & view)
{
  std::vector<std::unique_ptr<ImageSink>> sinks;
  for (const std::string & output : context.outputs)
  {
    if (Extension(output) != ".hdf5" && Extension(output) != ".h5")
    {
      sinks.push_back(OpenImageSink(output, {}, *context.staging));
      continue;
    }
    sinks.push_back(std::make_unique<IpascSink>(context.staging->Add(output), setup, view));
    if (setup.startTime != 0.0)
    {
      context.Warn(
        "IPASC has no field for a start time. itkpat stores it and reads it back, but other programs will take "
        "it to be 0.");
    }
  }
  if (context.keepResult)
  {
    sinks.push_back(context.KeepAs(TraceAxes(setup.geometry->GetNumberOfDetectors(), setup.Times())));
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

std::string
Summary(const SimulationInput & input, const ScanSetup & setup)
{
  const std::size_t sources = input.phantom ? input.phantom->GetSources().size() : 0;
  const std::string what =
    input.phantom
      ? Text(sources, sources == 1 ? " source" : " sources", setup.medium ? " drawn on a fine grid" : " in closed form")
      : GridText(input.grid);
  return Text(what, "; ", setup.RecordingText(), ", ", setup.SpeedText(), ", wave ", setup.wave);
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
  const auto source = MakeSource(context, setup, input);
  source->UpdateOutputInformation();

  const auto sinks = OpenOutputs(context, setup, input.grid);
  const auto truth =
    options.Has(Flag::Truth) ? OpenImageSink(options.String(Flag::Truth), {}, *context.staging) : nullptr;
  context.Update(*source, 0.0, 1.0);
  const Traces * traces = source->GetOutput();
  if (noise->GetNoiseRatio() > 0.0)
  {
    noise->SetInput(traces);
    noise->Update();
    traces = noise->GetOutput();
  }
  const float * samples = traces->GetBufferPointer();
  if (std::all_of(
        samples, samples + traces->GetBufferedRegion().GetNumberOfPixels(), [](float value) { return value == 0.0F; }))
  {
    context.Warn("The wave data are all zero: no source is heard during the recording.");
  }

  const ProjectorKind projector = UsedProjector(source, input.grid.dimension);
  const std::string   summary =
    Summary(input, setup) + (projector == ProjectorKind::Fourier ? ", fourier projector" : "");
  const Provenance provenance{ options.CommandLine() + " | " + summary };
  for (const auto & sink : sinks)
  {
    sink->Add({ GridOf(*traces), samples }, { provenance.parameters, Text(setup.wave) });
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
